package isst.spark.config;

import isst.ensemble.Experiment;
import isst.model.Model;
import isst.molecule.system.MoleculeModel;
import java.util.Map;
import java.util.Optional;

/**
 * One point of a job, ready to run.
 *
 * @param system the model without the observables that observe.formulas adds
 * @param molecule the system as a molecule, if its frames are to be kept
 * @param exactTables whether to write the exact answers beside the sampled ones
 * @param settings every setting that was used, defaults included
 */
public record Setup(
    Experiment experiment,
    Model system,
    Optional<MoleculeModel> molecule,
    boolean exactTables,
    Map<String, Object> settings) {}
