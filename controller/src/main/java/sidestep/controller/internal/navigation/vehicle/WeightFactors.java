package sidestep.controller.internal.navigation.vehicle;

/** Factors on the weights that a built-in model derives. Each is 1 unless the user sets it. */
public record WeightFactors(double position, double sideways, double heading) {}
