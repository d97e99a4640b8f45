package isst.external;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * The user's settings that apply to every kind of client.
 *
 * @param files the files to put in the client's working folder, by relative path
 * @param timeout the seconds to wait for an answer
 */
public record ClientSettings(Map<String, byte[]> files, OptionalDouble timeout) {}
