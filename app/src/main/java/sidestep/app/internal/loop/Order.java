package sidestep.app.internal.loop;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.planner.Route;

/**
 * What an operator wants of a running robot.
 *
 * @param id rises from 1
 * @param goal null to cancel the present one
 */
public record Order(long id, @Nullable Route goal) {}
