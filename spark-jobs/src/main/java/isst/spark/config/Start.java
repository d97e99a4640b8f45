package isst.spark.config;

import com.typesafe.config.Config;
import isst.builder.ExperimentBuilder;
import isst.ensemble.Walker;
import isst.input.InputFiles;
import isst.model.Model;
import isst.molecule.setup.MolecularSystem;
import isst.settings.Setting;
import isst.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A configuration's system and the seed, which are all that its starting state depends on. */
public record Start(Model model, long seed) {
  /** Reads a configuration file, with KEY=VALUE settings on top. A sweep gives its first point. */
  public static Start load(Path file, List<String> settings) {
    InputFiles disk = InputFiles.onDisk();
    Sweep sweep = Sweep.of(Hocon.parse(disk.text(file), file, disk, doubt -> {}), settings);
    Config config = Quantities.converted(sweep.points().findFirst().orElseThrow().configuration());
    Section root = new Section(new Value("", config.root())).allow(Keys.TOP);
    Model model =
        SystemSettings.read(new Section(root.get("system")), Optional.empty(), disk).model();
    root.section("run").allow(Keys.of("run"));
    Settings given = new HoconSettings(root, model.units(), disk);
    return new Start(model, given.get(Setting.SEED, ExperimentBuilder.DEFAULT_SEED));
  }

  /** Where the first walker starts. For a molecule, that is before any minimisation. */
  public double[] position() {
    return model instanceof MolecularSystem molecule
        ? molecule.coordinates().clone()
        : Walker.start(model, seed, 0).position();
  }
}
