package sidestep.controller.internal.law.model;

/** How near the goal counts as there: a distance, and an angle in radians. */
public record Tolerance(double position, double heading) {}
