package sidestep.app.internal.settings;

import java.nio.file.Path;

/**
 * Where a value was written.
 *
 * @param where such as "robot.toml:4" or "--set"
 * @param directory what a path written there is relative to
 */
public record Origin(String where, Path directory) {}
