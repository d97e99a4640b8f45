// A simplex with counts, and a Cholesky factor with its prior alone.
functions {
#include parts/share.stan
}
data {
  vector[3] alpha;
  array[3] int counts;
}
parameters {
  simplex[3] theta;
  cholesky_factor_corr[3] L;
}
model {
  print("theta is ", theta);
  theta ~ dirichlet(alpha);
  counts ~ multinomial(theta);
  L ~ lkj_corr_cholesky(2);
}
generated quantities {
  real theta_0 = share(theta);
  real energy = square(L[2, 1]);
  real wild = cauchy_rng(0, 1);
  array[70] int next = bernoulli_rng(rep_vector(theta[1], 70));
}
