data {
  int J;
  array[4] vector[J] y;
}
parameters {
  real mu;
  real<lower=0> tau;
  real<lower=0> sigma;
  vector[J] a;
}
model {
  mu ~ normal(0, 5);
  tau ~ normal(0, 2);
  sigma ~ normal(0, 2);
  a ~ normal(mu, tau);
  for (k in 1:4) {
    y[k] ~ normal(a, sigma);
  }
}
