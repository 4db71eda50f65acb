package sidestep.controller.internal.perception.estimate;

import org.ejml.data.DMatrixRMaj;
import sidestep.controller.internal.perception.world.Transform;

/**
 * What the estimator expects at a moment, from which a scan is matched.
 *
 * @param covariance of x, y and the heading. Nobody writes to it.
 * @param scale the share by which the robot goes farther than its odometry says
 * @param curvature the turn that the odometry misses, in radians a metre
 * @param turn the share by which the robot turns farther than its odometry says
 */
public record PosePrior(
    Transform pose, DMatrixRMaj covariance, double scale, double curvature, double turn) {}
