package isst.model;

import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A model's advice on how to sample it.
 *
 * @param timeStep a suitable time step, if the model knows one
 * @param dampingSteps the most steps that the thermostat may take to renew a walker's energy
 */
public record Advice(Set<Trait> traits, OptionalDouble timeStep, double dampingSteps) {
  /** Returns the advice of a model that has these traits, and knows no time step. */
  public static Advice of(Trait... traits) {
    return new Advice(Set.of(traits), OptionalDouble.empty(), Double.POSITIVE_INFINITY);
  }

  public Advice withTimeStep(double step) {
    return new Advice(traits, OptionalDouble.of(step), dampingSteps);
  }

  /** Returns this advice with more traits. */
  public Advice with(Trait... more) {
    return new Advice(
        Stream.concat(traits.stream(), Stream.of(more)).collect(Collectors.toSet()),
        timeStep,
        dampingSteps);
  }
}
