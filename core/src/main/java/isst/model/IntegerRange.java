package isst.model;

/**
 * A coordinate that stands for its nearest integer.
 *
 * @param column its name in the tables
 * @param low the least integer that it can be; like {@code high}, it may be infinite
 */
public record IntegerRange(int coordinate, String column, double low, double high) {}
