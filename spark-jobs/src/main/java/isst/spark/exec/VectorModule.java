package isst.spark.exec;

/** The JDK's vector module, which a JVM has only if it is asked for. */
public final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  /** The option that asks for it. */
  public static final String FLAG = "--add-modules=" + NAME;

  private VectorModule() {}

  /** Whether this JVM has it. */
  public static boolean isPresent() {
    return ModuleLayer.boot().findModule(NAME).isPresent();
  }

  /** Fails with the cure if this JVM lacks it. */
  public static void require() {
    if (!isPresent()) {
      throw new Unusable(
          ("Java needs the option %s here. Give spark-submit --driver-java-options %1$s for work in"
                  + " the driver's own process, or --conf spark.executor.extraJavaOptions=%1$s.")
              .formatted(FLAG));
    }
  }
}
