package isst.spark.output;

import java.util.List;
import java.util.Optional;

/**
 * How a run stands, for its manifest.
 *
 * @param notes things that happened on the way, which cast no doubt on the numbers
 * @param error why the run stopped, if it cannot go on
 * @param seconds the time that this command has taken
 * @param samplingSeconds the time that all the rounds have taken, over all commands
 */
public record Status(
    boolean complete,
    List<String> notes,
    Optional<String> error,
    double seconds,
    double samplingSeconds,
    int rounds) {}
