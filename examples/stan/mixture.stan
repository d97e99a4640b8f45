// Two populations of one width. Nothing orders the centres, so the posterior has two modes.
data {
  int<lower=0> N;
  vector[N] y;
}
parameters {
  vector[2] mu;
  real<lower=0> sigma;
}
transformed parameters {
  real gap = abs(mu[2] - mu[1]);
}
model {
  mu ~ normal(0, 5);
  sigma ~ lognormal(0, 1);
  for (n in 1 : N) {
    target += log_mix(0.4, normal_lpdf(y[n] | mu[1], sigma), normal_lpdf(y[n] | mu[2], sigma));
  }
}
generated quantities {
  real y_new = normal_rng(mu[1 + bernoulli_rng(0.6)], sigma);
}
