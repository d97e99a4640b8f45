data {
  int n;
  vector[n] y;
}
parameters {
  vector[n] x;
}
model {
  x[1] ~ normal(0, 3);
  x[2:n] ~ normal(x[1:(n - 1)], 0.1);
  y ~ normal(x, 2);
}
