package isst.fitting;

import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The preconditioner of each node, which sets how far moves go in each direction. Node i has the
 * matrix C_i = basis · diag(scales_i), and C_i C_iᵀ approximates its covariance. All nodes share
 * the basis, so a batch can share the matrix products whichever nodes its walkers are at.
 *
 * @param basis empty above {@link #MAX_DENSE} coordinates, where the coordinate axes are used
 * @param byNode each node's scales, from hot to cold
 */
public record Scales(Optional<Basis> basis, List<double[]> byNode) implements Binary.Writable {
  /** The most coordinates for which dense matrices are worth their cost, and can be fitted. */
  public static final int MAX_DENSE = 100;

  /** A matrix whose columns are the directions, and its inverse. */
  public record Basis(double[][] matrix, double[][] inverse) {}

  /** Whether a model is small enough for dense matrices, which fits and quenches need. */
  public static boolean suitsDense(Model model) {
    return model.dimension() <= MAX_DENSE;
  }

  /** Returns scales for a single node, along the coordinate axes. */
  public static Scales of(double[] scales) {
    double[] ones = new double[scales.length];
    Arrays.fill(ones, 1);
    return new Scales(
        scales.length > MAX_DENSE
            ? Optional.empty()
            : Optional.of(new Basis(Matrices.diagonal(ones), Matrices.diagonal(ones))),
        List.of(scales));
  }

  public int coldest() {
    return byNode.size() - 1;
  }

  /** Returns these scales for some of the nodes. */
  public Scales select(IntStream nodes) {
    return new Scales(basis, nodes.mapToObj(byNode::get).toList());
  }

  /**
   * Returns C z, where C is the node's preconditioner: the displacement for a whitened vector z.
   */
  public double[] colour(int node, double[] z) {
    double[] scaled = new double[z.length];
    Arrays.setAll(scaled, k -> byNode.get(node)[k] * z[k]);
    return basis.map(dense -> Matrices.times(dense.matrix, scaled)).orElse(scaled);
  }

  /** Returns C⁻¹ x, where C is the node's preconditioner. */
  double[] whiten(int node, double[] x) {
    double[] z = basis.map(dense -> Matrices.times(dense.inverse, x)).orElseGet(x::clone);
    Arrays.setAll(z, k -> z[k] / byNode.get(node)[k]);
    return z;
  }

  /** Returns the gradient with respect to a node's whitened coordinates, Cᵀ · gradient. */
  public double[] whitenGradient(int node, double[] gradient) {
    double[] g =
        basis
            .map(dense -> Matrices.transposedTimes(dense.matrix, gradient))
            .orElseGet(gradient::clone);
    Arrays.setAll(g, k -> g[k] * byNode.get(node)[k]);
    return g;
  }

  /** Returns a node's standard deviation along each of the model's own axes. */
  public double[] deviations(int node) {
    double[] scales = byNode.get(node);
    return basis
        .map(
            dense ->
                Arrays.stream(Matrices.times(dense.matrix, Matrices.diagonal(scales)))
                    .mapToDouble(row -> Math.sqrt(Matrices.dot(row, row)))
                    .toArray())
        .orElse(scales);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeArrays(out, byNode);
    if (basis.isPresent()) {
      Matrices.write(out, basis.get().matrix);
      Matrices.write(out, basis.get().inverse);
    }
  }

  /** Reads what {@link #write} wrote, for {@code nodes} nodes in {@code d} dimensions. */
  public static Scales read(ByteBuffer in, int nodes, int d) {
    List<double[]> byNode = List.of(Matrices.read(in, nodes, row -> d));
    return new Scales(
        d > MAX_DENSE
            ? Optional.empty()
            : Optional.of(
                new Basis(Matrices.read(in, d, row -> d), Matrices.read(in, d, row -> d))),
        byNode);
  }
}
