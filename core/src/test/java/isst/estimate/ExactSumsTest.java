package isst.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.input.Binary;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExactSumsTest {
  @Property(seed = "1", tries = 200)
  void anyOrderAndAnyGroupingGiveTheSameBitsAndTheTrueSum(@ForAll long seed) {
    Random random = new Random(seed);
    List<Double> terms = new ArrayList<>();
    int spread = 1 + random.nextInt(200);
    for (int i = 0; i < 60; i++) {
      terms.add(Math.scalb(random.nextGaussian(), random.nextInt(spread) - 100));
    }
    ExactSums inOrder = new ExactSums(1);
    terms.forEach(term -> inOrder.add(0, term));

    Collections.shuffle(terms, random);
    List<ExactSums> parts = Stream.generate(() -> new ExactSums(1)).limit(7).toList();
    terms.forEach(term -> parts.get(random.nextInt(7)).add(0, term));
    ExactSums merged = new ExactSums(1);
    parts.forEach(merged::addAll);

    assertThat(Binary.bytesOf(merged::write)).isEqualTo(Binary.bytesOf(inOrder::write));
    double exact =
        terms.stream().map(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add).doubleValue();
    double largest = terms.stream().mapToDouble(Math::abs).max().orElseThrow();
    assertThat(merged.value(0)).isCloseTo(exact, within(60 * 0x1p-54 * largest + Math.ulp(exact)));
  }

  @Test
  void sumsGoFarBeyondTheRangeOfADouble() {
    ExactSums sums = new ExactSums(2);
    for (int i = 0; i < 3; i++) {
      sums.addExp(0, 1e7);
      sums.addExp(1, -1e7);
    }
    sums.addExp(1, Double.NEGATIVE_INFINITY);
    assertThat(sums.log(0)).isCloseTo(1e7 + Math.log(3), within(1e-8));
    assertThat(sums.log(1)).isCloseTo(-1e7 + Math.log(3), within(1e-8));
  }

  @Test
  void aTermThatIsNotFiniteSpoilsItsOwnSumAlone() {
    ExactSums sums = new ExactSums(2);
    sums.add(0, Double.NaN);
    sums.add(0, 1);
    sums.add(1, 2);
    ExactSums merged = new ExactSums(2);
    merged.addAll(sums);
    assertThat(merged.value(0)).isNaN();
    assertThat(merged.value(1)).isEqualTo(2);
  }
}
