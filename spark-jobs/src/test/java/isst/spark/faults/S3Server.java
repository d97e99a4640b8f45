package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** s3proxy on loopback, with one bucket in memory, and what a client needs to reach only that. */
record S3Server(Child server, URI endpoint) implements AutoCloseable {
  static final String BUCKET = "s3a://runs";

  static S3Server start(Path folder) throws Exception {
    URI endpoint = URI.create("http://127.0.0.1:" + Child.freePort());
    Path settings =
        Files.writeString(
            folder.resolve("s3proxy.properties"),
            """
            s3proxy.endpoint=%s
            s3proxy.authorization=none
            s3proxy.ignore-unknown-headers=true
            jclouds.provider=transient
            jclouds.identity=unused
            jclouds.credential=unused
            """
                .formatted(endpoint));
    Child server =
        Child.start(
            folder,
            Map.of(),
            List.of(
                Child.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                SparkHome.testJars("s3proxy") + "/*",
                "org.gaul.s3proxy.Main",
                "--properties",
                settings));
    server.await(() -> server.output().contains("Started"));
    S3Server started = new S3Server(server, endpoint);
    started.put("", new byte[0]);
    return started;
  }

  /** Starts bin/isst with the connector. */
  Child isst(Path folder, Object... arguments) throws IOException {
    List<Object> words = new ArrayList<>(List.of(arguments));
    for (Path jar : Folders.find(SparkHome.testJars("s3a"), ".*")) {
      words.add("--jars=" + jar);
    }
    Stream.of(
            "endpoint=" + endpoint,
            "endpoint.region=us-east-1",
            "path.style.access=true",
            "connection.ssl.enabled=false",
            "access.key=unused",
            "secret.key=unused",
            "aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider")
        .forEach(setting -> words.add("--conf=spark.hadoop.fs.s3a." + setting));
    return Child.isst(
        folder,
        Map.of("AWS_EC2_METADATA_DISABLED", "true", "ISST_JAVA_OPTS", "-XX:TieredStopAtLevel=1"),
        words.toArray());
  }

  void put(String key, byte[] bytes) throws Exception {
    send(request("/" + key, null).PUT(HttpRequest.BodyPublishers.ofByteArray(bytes)));
  }

  List<String> keys(String prefix) throws Exception {
    String listing = new String(send(request("", "prefix=" + prefix)), StandardCharsets.UTF_8);
    return Pattern.compile("<Key>([^<]*[^/<])</Key>")
        .matcher(listing)
        .results()
        .map(key -> key.group(1))
        .toList();
  }

  Path download(String run, Path scratch) throws Exception {
    Path copy = Files.createTempDirectory(scratch, "copy");
    for (String key : keys(run + "/")) {
      Path file = copy.resolve(key.substring(run.length() + 1));
      Files.createDirectories(file.getParent());
      Files.write(file, send(request("/" + key, null)));
    }
    return copy;
  }

  private HttpRequest.Builder request(String path, String query) throws URISyntaxException {
    return HttpRequest.newBuilder(
        new URI("http", endpoint.getAuthority(), "/runs" + path, query, null));
  }

  private static byte[] send(HttpRequest.Builder request) throws Exception {
    HttpResponse<byte[]> response =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    assertThat(response.statusCode()).isEqualTo(200);
    return response.body();
  }

  @Override
  public void close() {
    server.close();
  }
}
