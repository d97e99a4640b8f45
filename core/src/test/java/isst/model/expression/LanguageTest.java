package isst.model.expression;

import static isst.model.expression.Models.at;
import static isst.model.expression.Models.builder;
import static isst.model.expression.Models.formula;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputException;
import isst.model.Model;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguageTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          -x^2; -4
          x^3^2; 512
          x**-1; 0.5
          y^3; -27
          y^x; 9
          y^-2 * 9; 1
          x - y - 1; 4
          12 / x / 3; 2
          y % x; 1
          a[-1 % 3] + a[0.1 * 30 - 3]; 4
          1.5e1 + .5 + 2.; 17.5
          sum(i, 0, 2, sum(j, i + 1, 2, a[i] * a[j])); 11
          prod(i, 0, 2, a[i] + x); 60
          sum(i, 1, 0, x) + prod(i, 1, 0, x); 1
          sum(x, 1, 4, x) + x; 12
          sum(i, 0, 2, if(i < 2, a[i + 1], 0)); 5
          (x <= 2) + 2 * (x >= 3) + 4 * (x != y) + 8 * (x == 2) + 16 * (x > y); 29
          step(x - 2) + 2 * step(y); 1
          min(x, y, 0) + 10 * max(y, 0, x); 17
          logaddexp(1000 * x, 2000, 2000) - log(3); 2000
          softplus(1000 * x) + softplus(1000 * y); 2000
          1e20 * log1p(x * 1e-20); 2
          exp(logaddexp(log(x - 2), log(y + 3))); 0
          cos(pi * x) + floor(y / 2); -1
          """)
  void means(String text, double expected) {
    assertThat(at(text, 2, -3).total()).isCloseTo(expected, within(1e-11));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          x^2 + y^1.5; 0; 0
          max(0, sqrt(x^2 + y^2) - 3)^2 + x; 1; 0
          if(x > 0, log(x) / y, 2 * y); 0; 2
          if(x > 0, sqrt(x - 1), -x); -1; 0
          logaddexp(x, y); 0.5; 0.5
          softplus(x); 0.5; 0
          logaddexp(x, log(y^2)); 1; 0
          x^(y + 2) + x^0; 0; 0
          abs(x) + step(y); 0; 0
          x; 1; 0
          7; 0; 0
          """)
  void gradientsAtAwkwardPointsAreFinite(String text, double byX, double byY) {
    assertThat(at(text, 0, 0).gradient())
        .containsExactly(new double[] {byX, byY, 0, 0, 0}, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          x +; column 4: expected a number, a name or '(', but the formula ends
          2x; column 2: expected an operator
          (x + 1]; column 7: expected ')', but found ']'
          1 + sinn(x); column 5: unknown function 'sinn'. Did you mean 'sin'?
          sum(i, 1, 0, yy); column 14: unknown name 'yy'. Did you mean 'y'?
          sum(i, 0, 3, a[i]); column 16: 'a' has indices 0 to 2, not 3. Here i = 3.
          a[x]; column 3: an index cannot depend on the coordinates
          a[1/2]; column 3: an index must be a whole number, not 0.5
          a; 'a' is an array
          x[0]; 'x' is not an array
          x(2); 'x' is not a function
          atan2(x); takes 2 arguments, not 1
          sum(1, 2); write sum(i, first, last, term)
          0 < x < 1; column 7: comparisons do not chain
          x + log(-1); column 5: 'log' is undefined
          1e999; too large
          energy + 1; energy -> energy
          java.lang.System.exit(1); column 5: expected an operator
          sum(i, 0, 1e12, x); at most 10000000 terms
          sum(i, 0, 1/0, x); too large
          prod(i, 0, 1e12, x); more than 1000000 terms in one prod
          prod(i, 1, 1e5, prod(j, 1, 1e5, sum(k, 1, 0, x))); more than 5000000
          prod(i, 1, 1e5, prod(j, 1, 1e5, (x + i) * j)); more than 1000000 operations
          """)
  void refuses(String text, String message) {
    assertRefused(builder(text), message);
  }

  @Test
  void pointsAtTheLineAndColumn() {
    assertThatThrownBy(() -> builder("x +\n  y * $ +\n 1").build())
        .hasMessage(
            """
            here: line 2, column 7: expected a number, a name or '(', but found '$'.
                  y * $ +
                      ^\
            """);
  }

  @Test
  void definitionsComeInAnyOrderAndSeeOnlyTheirOwnArguments() {
    Model model =
        builder("sum(i, 0, 1, gap(i + 1, i)) * c")
            .definition("gap(i, j)", formula("twice(a[i] - a[j])"))
            .definition("twice(x)", formula("x * two"))
            .definition("c", formula("x + data[1]"))
            .parameter("", "two", 2)
            .parameter("", "data", new double[] {5, 7})
            .build();
    assertThat(model.measure(new double[] {1, 0, 1, 2, 4}).total()).isEqualTo(48);
    assertRefused(builder("sum(i, 0, 1, f)").definition("f", formula("a[i]")), "unknown name 'i'");
  }

  @Test
  void refusesBadDeclarations() {
    assertRefused(
        builder("x").definition("f", formula("g(1)")).definition("g(i)", formula("f")),
        "f -> g -> f");
    assertRefused(builder("x").parameter("p", "y", 1), "p: the name 'y' is already in use");
    assertRefused(builder("x").parameter("p", "a-b", 1), "'a-b' is not a name");
    assertRefused(builder("x").definition("f(i, i)", formula("1")), "a name of its own");
    assertRefused(builder("x").definition("sin(i)", formula("1")), "built-in");
    assertRefused(builder("x").observable("a_1", formula("1")), "two observables");
    assertRefused(builder("x").observable("energy", formula("1")), "a column of every run");
  }

  @Test
  void refusesWhatIsTooLongOrDeep() {
    assertRefused(builder("x+".repeat(50_000) + "x"), "at most 100000 characters");
    for (String opening : List.of("(", "-", "x^", "sin(", "a[")) {
      assertRefused(builder(opening.repeat(20_000) + "x"), "nest at most 64");
    }
    ExpressionBuilder upwards = builder("x").definition("f0", formula("x"));
    ExpressionBuilder downwards = builder("x");
    ExpressionBuilder doubling = builder("f60(x)").definition("f0(t)", formula("sin(t)"));
    for (int i = 1; i <= 5000; i++) {
      upwards.definition("f" + i, formula("f" + (i - 1)));
      downwards.definition("f" + i, formula("f" + (i + 1)));
      if (i <= 60) {
        doubling.definition("f" + i + "(t)", formula("f%1$d(f%1$d(t))".formatted(i - 1)));
      }
    }
    assertRefused(upwards, "nest at most 300");
    assertRefused(downwards, "nest at most 300");
    assertRefused(doubling, "expand to more than");
  }

  @Test
  void acceptsWhatIsLongOrDeepWithinTheLimits() throws Exception {
    assertThat(at("x+".repeat(20_000) + "x", 1, 0).gradient()[0]).isEqualTo(20_001);
    ExpressionBuilder deep = builder("f1 + " + "abs(".repeat(64) + "y" + ")".repeat(64));
    for (int i = 1; i < 295; i++) {
      deep.definition("f" + i, formula(i < 294 ? "f" + (i + 1) : "x"));
    }
    FutureTask<Model> build = new FutureTask<>(deep::build);
    new Thread(null, build, "small stack", 512 << 10).start();
    assertThat(build.get().measure(new double[] {1, -2, 0, 0, 0}).total()).isEqualTo(3);
  }

  @Test
  void anyTextIsBuiltOrRefusedAsBadInput() {
    String[] pieces =
        "x y a i pi 0 1 2.5 1e3 1e . + - * / % ^ ** ( ) [ ] , < == a[ sum(i,0,2, prod( if( max( log( erf( lgamma( \n \0 é \uD83D \uD835\uDC65 (x) +x *y"
            .split(" ", -1);
    Random random = new Random(1);
    int built = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      StringBuilder text = new StringBuilder(trial % 2 == 0 ? "" : "sum(i,0,2,a[i]*max(x,1))");
      for (int edits = random.nextInt(5); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(at, at + random.nextInt(2), pieces[random.nextInt(pieces.length)]);
      }
      try {
        at(text.toString(), 1, 2);
        built++;
      } catch (InputException refused) {
        assertThat(refused.getMessage()).startsWith("here: ").contains("column ").endsWith("^");
      }
    }
    assertThat(built).isBetween(2000, 18_000);
  }

  private static void assertRefused(ExpressionBuilder builder, String message) {
    assertThatThrownBy(builder::build)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
