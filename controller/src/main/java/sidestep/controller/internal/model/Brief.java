package sidestep.controller.internal.model;

/**
 * What a built-in model derives its cost and horizon from.
 *
 * @param cluttered whether there are obstacles
 */
public record Brief(Goal goal, Tolerance tolerance, Emphasis emphasis, boolean cluttered) {}
