package sidestep.controller.internal.model;

/** Factors on the weights that a built-in model derives. Each is 1 unless the user sets it. */
public record Emphasis(double position, double sideways, double heading) {}
