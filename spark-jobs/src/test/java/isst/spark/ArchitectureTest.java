package isst.spark;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The layout of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("isst");

  /** In the order in which data flows. A package may use only those before it. */
  private static final List<String> ORDER =
      List.of(
          "input",
          "client",
          "simd",
          "model",
          "molecule",
          "external",
          "fitting",
          "density",
          "estimate",
          "settings",
          "ensemble",
          "diagnostics",
          "experiment",
          "checks",
          "search",
          "windows",
          "holding",
          "sampler",
          "builder",
          "migration",
          "engine",
          "results",
          "spark.config",
          "spark.store",
          "spark.exec",
          "spark.report",
          "spark.output",
          "spark.run",
          "spark.cli");

  @Test
  void importsFollowTheFlowOfData() {
    for (int i = 0; i + 1 < ORDER.size(); i++) {
      String[] later =
          ORDER.stream().skip(i + 1).map(name -> "isst." + name + "..").toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("isst." + ORDER.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(CLASSES);
    }
    slices().matching("isst.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /** The builder chooses a sampler, and old formats mixed both samplers' fields. */
  @Test
  void nothingElseKnowsWhichSamplerRuns() {
    noClasses()
        .that()
        .resideOutsideOfPackage("isst.sampler..")
        .and()
        .haveNameNotMatching(".*\\.(ExperimentBuilder|OldFormats)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("isst.sampler..")
        .check(CLASSES);
    slices().matching("isst.sampler.(*)..").should().notDependOnEachOther().check(CLASSES);
  }

  @Test
  void theCoreKnowsNothingOfSparkHadoopOrHocon() {
    noClasses()
        .that()
        .resideOutsideOfPackages("isst.spark..", "isst.shaded..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark..", "org.apache.hadoop..", "com.typesafe..", "isst.spark..")
        .check(CLASSES);
  }

  @Test
  void onlyKernelsAndWhatFillsABatchKnowWhereALaneIs() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "isst.simd..", "isst.model..", "isst.molecule..", "isst.density", "isst.sampler..")
        .and()
        .haveNameNotMatching(".*\\.(Histogram)?Accumulator")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("Lanes")
        .check(CLASSES);
  }

  @Test
  void onlyKernelsUseVectors() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "isst.simd",
            "isst.molecule.force.atoms",
            "isst.molecule.force.lanes",
            "isst.molecule.constraint",
            "isst.molecule.probe")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(CLASSES);
  }
}
