package isst.search;

import isst.estimate.Estimate;

/**
 * A basin of the density at the coldest reported β, together with its symmetric copies.
 *
 * @param weight the probability of the basin and all its copies
 * @param found how many quenches ended in it, or in a copy
 * @param copies how many basins it stands for, which is 1 without a symmetry
 * @param minimum the energy, and then each of the model's own observables, at its minimum
 */
public record Mode(Estimate weight, long found, long copies, double[] minimum) {}
