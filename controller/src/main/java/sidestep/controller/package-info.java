/**
 * Sidestep's plan law as a library. Start at {@link sidestep.controller.Controller#builder()}.
 * Packages under {@code internal} may change in any release.
 */
package sidestep.controller;
