package sidestep.controller.internal.perception.world;

import java.util.BitSet;

/**
 * A map's square cells. One that is neither occupied nor unknown is free. Nobody writes to the
 * sets.
 *
 * @param corners the grid of the cells' corners; a cell has the number of its lowest corner
 */
public record OccupancyMap(Grid corners, BitSet occupied, BitSet unknown) {}
