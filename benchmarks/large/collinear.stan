data {
  int n;
  int d;
  matrix[n, d] x;
  vector[n] y;
}
parameters {
  vector[d] b;
}
model {
  b ~ normal(0, 1);
  y ~ normal(x * b, 1);
}
