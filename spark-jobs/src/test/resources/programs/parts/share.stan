real share(vector theta) {
  return theta[2] + theta[3];
}
