/**
 * Sidestep as a library. For a robot with two driven wheels, start at {@link
 * sidestep.controller.DifferentialDriveController}. For equations of your own, start at {@link
 * sidestep.controller.Controller}. Packages under {@code internal} may change in any release.
 */
package sidestep.controller;
