package isst.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.ensemble.WalkerSeed;
import isst.model.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Foldings, boxes of wells, and the fit that is made of them. */
class FoldedFitTest {
  private static final int DRAWS = 60_000;

  private static double[] normal(int d, Randomness random) {
    return DoubleStream.generate(random::normal).limit(d).toArray();
  }

  /** Each label has two coordinates, and the second one's sign does not matter. */
  private static Folding signedLabels(int labels) {
    Folding folding = Folding.NONE;
    for (int label = 0; label < labels; label++) {
      int[] second = {labels + label};
      folding = folding.then(new Mirror(new int[0], second, second));
    }
    return folding.then(
        new Exchange(
            IntStream.range(0, labels)
                .mapToObj(i -> new int[] {i, labels + i})
                .toArray(int[][]::new)));
  }

  private static StudentT shape(double[] centre, double width) {
    double[] widths = DoubleStream.generate(() -> width).limit(centre.length).toArray();
    return StudentT.of(4, centre, Matrices.lower(Matrices.diagonal(widths)));
  }

  @Property(tries = 20, seed = "1")
  void aPointHasAsManyImagesAsCopiesAndAllFoldBack(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int labels) {
    Randomness random = new WalkerSeed(seed, 0);
    Folding folding = signedLabels(labels);
    double[] folded = folding.folded(normal(2 * labels, random));
    Set<String> images = new HashSet<>();
    for (int n = 0; n < 2_000; n++) {
      double[] image = folded.clone();
      assertThat(folding.unfold(image, random)).isTrue();
      assertThat(folding.folded(image)).isEqualTo(folded);
      images.add(Arrays.toString(image));
    }
    assertThat(folding.copies()).isEqualTo(labels == 2 ? 8 : 48);
    assertThat(images).hasSize((int) folding.copies());
  }

  @Property(tries = 30, seed = "1")
  void everyWellIsInItsOwnBox(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 300) int wells,
      @ForAll @IntRange(min = 1, max = 6) int d) {
    Randomness random = new WalkerSeed(seed, 0);
    List<StudentT> shapes =
        Stream.generate(() -> shape(normal(d, random), Math.exp(-5 * random.uniform())))
            .limit(wells)
            .toList();
    Cells cells = new Cells(shapes);
    assertThat(shapes.stream().map(shape -> cells.indexOf(shape.centre())))
        .containsExactlyElementsOf(IntStream.range(0, wells).boxed().toList());
  }

  /**
   * If the draws have the density q, the mean of f / q over them is the integral of f, with a void
   * draw counted as zero. Here f is the standard normal density, whose integral is 1.
   */
  @Property(tries = 6, seed = "1")
  void aFitsDrawsHaveItsDensity(@ForAll long seed) {
    Randomness random = new WalkerSeed(seed, 0);
    Folding folding = signedLabels(2);
    List<Well> minor = new ArrayList<>();
    for (int n = 0; n < 10; n++) {
      StudentT shape = shape(folding.folded(normal(4, random)), 0.3 + random.uniform());
      minor.add(Well.of(1, random.normal(), new double[1], new double[1], shape));
    }
    StudentMixture major =
        new StudentMixture(
            List.of(shape(new double[] {-0.5, 0.5, 0.7, 0.7}, 0.8)), new double[] {1});
    Fit fit = new Fit(major, MinorWells.of(minor), 0.4, folding);

    SummaryStatistics ratios = new SummaryStatistics();
    int voids = 0;
    for (int n = 0; n < DRAWS; n++) {
      double[] x = normal(4, random);
      boolean real = fit.draw(x, random);
      double logF = -Matrices.dot(x, x) / 2 - 2 * Math.log(2 * Math.PI);
      ratios.addValue(real ? Math.exp(logF - fit.logDensity(x)) : 0);
      voids += real ? 0 : 1;
    }
    double error = ratios.getStandardDeviation() / Math.sqrt(DRAWS);
    assertThat(voids).isGreaterThan(DRAWS / 10);
    assertThat(error).isLessThan(0.01);
    assertThat(ratios.getMean()).isCloseTo(1, within(4 * error));
  }
}
