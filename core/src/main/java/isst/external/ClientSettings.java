package isst.external;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * What a user may say of any client.
 *
 * @param files what its working folder holds, by relative path
 * @param timeout the seconds to wait for an answer
 */
public record ClientSettings(Map<String, byte[]> files, OptionalDouble timeout) {}
