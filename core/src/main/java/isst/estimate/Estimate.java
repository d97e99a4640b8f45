package isst.estimate;

/**
 * A number with its uncertainty.
 *
 * @param value the estimate
 * @param error one standard error
 */
public record Estimate(double value, double error) {}
