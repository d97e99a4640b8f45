// Exponential decay, solved numerically. It has no data, and is stiff at a large rate.
functions {
  vector slope(real t, vector y, real rate) {
    return -rate * y;
  }
}
parameters {
  real<lower=0> rate;
}
model {
  if (rate < 0.4) {
    reject("too slow: ", rate);
  }
  array[3] vector[1] y = ode_rk45(slope, [1]', 0, {1, 2, 3}, rate);
  rate ~ normal(0, 1);
  {0.62, 0.35, 0.24} ~ normal(y[ : , 1], 0.1);
}
