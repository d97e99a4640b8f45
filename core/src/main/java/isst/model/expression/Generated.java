package isst.model.expression;

import java.util.Optional;

/**
 * A quantity that is computed for the draws alone.
 *
 * @param length present for an array, whose formula may use the index i
 */
public record Generated(String name, Optional<Formula> length, Formula formula) {}
