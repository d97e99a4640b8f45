package isst.estimate;

/**
 * The bin of a histogram that lies furthest below the lower of the peaks on its two sides.
 *
 * @param depth log(count at the lower peak / count at the bottom), with one added to each count
 */
record Valley(int leftPeak, int bottom, int rightPeak, double depth) {
  static Valley deepestIn(double[] counts) {
    int[] right = new int[counts.length];
    for (int bin = counts.length - 1; bin >= 0; bin--) {
      boolean highest = bin == counts.length - 1 || counts[bin] >= counts[right[bin + 1]];
      right[bin] = highest ? bin : right[bin + 1];
    }
    Valley deepest = new Valley(0, 0, 0, 0);
    for (int bin = 0, left = 0; bin < counts.length; bin++) {
      left = counts[bin] >= counts[left] ? bin : left;
      double depth =
          StrictMath.log((Math.min(counts[left], counts[right[bin]]) + 1) / (counts[bin] + 1));
      deepest = depth > deepest.depth ? new Valley(left, bin, right[bin], depth) : deepest;
    }
    return deepest;
  }
}
