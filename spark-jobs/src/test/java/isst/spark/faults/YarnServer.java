package isst.spark.faults;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/**
 * YARN's mini-cluster on loopback, as a process of its own. It writes its settings to the
 * yarn-site.xml of the folder that it is given.
 */
final class YarnServer {
  private YarnServer() {}

  public static void main(String[] arguments) throws Exception {
    // Its other threads would keep a failed cluster alive.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, failure) -> {
              failure.printStackTrace(System.out);
              Runtime.getRuntime().halt(1);
            });
    YarnConfiguration settings = new YarnConfiguration();
    for (String key :
        List.of(
            "resourcemanager.hostname",
            "resourcemanager.bind-host",
            "nodemanager.hostname",
            "nodemanager.bind-host")) {
      settings.set("yarn." + key, "127.0.0.1");
    }
    for (String check : List.of("pmem-check-enabled", "vmem-check-enabled")) {
      settings.setBoolean("yarn.nodemanager." + check, false);
    }
    settings.setBoolean("yarn.nodemanager.disk-health-checker.enable", false);
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.setInt("yarn.scheduler.capacity.root.default.capacity", 100);
    settings.setFloat("yarn.scheduler.capacity.maximum-am-resource-percent", 1);
    settings.setInt("yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", 100);
    MiniYARNCluster cluster = new MiniYARNCluster("isst", 1, 1, 1);
    cluster.init(settings);
    cluster.start();
    Path folder = Path.of(arguments[0]);
    try (OutputStream out = Files.newOutputStream(folder.resolve("yarn-site.xml"))) {
      cluster.getConfig().writeXml(out);
    }
    System.out.println("YARN is ready at " + cluster.getConfig().get(YarnConfiguration.RM_ADDRESS));
    Thread.currentThread().join();
  }
}
