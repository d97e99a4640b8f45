package isst.spark.store;

import isst.input.Binary;
import isst.input.InputException;
import isst.input.InputFiles;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** A folder on a Hadoop file system. Files in it go by their relative names. */
public final class Folder {
  /** The marks of a write under way, and the logs of Delta Lake, Hudi and Spark's streams. */
  private static final Set<String> NO_PLAIN_TABLE =
      Set.of("_temporary", "_delta_log", ".hoodie", "_spark_metadata");

  private static final int BUFFER_BYTES = 1 << 16;

  /** Puts part-2 before part-10. */
  private static final Comparator<String> FILE_ORDER =
      Comparator.comparing(Folder::withPaddedNumbers).thenComparing(Comparator.naturalOrder());

  private final FileSystem files;
  private final Path root;

  private final Configuration hadoop;

  private Folder(FileSystem files, Path root, Configuration hadoop) {
    this.hadoop = hadoop;
    this.files = files;
    this.root = root;
  }

  /** Returns the folder at a URI or a path, which need not exist yet. */
  public static Folder at(String location, Configuration hadoop) {
    try {
      boolean isUri = location.matches("(?s)[a-zA-Z][a-zA-Z0-9+.-]+:/.*");
      Path path =
          isUri || location.startsWith("/") ? new Path(location) : new Path("./" + location);
      String scheme = (isUri ? path.toUri() : FileSystem.getDefaultUri(hadoop)).getScheme();
      FileSystem files =
          "file".equals(scheme) ? PlainLocalFiles.create(path, hadoop) : path.getFileSystem(hadoop);
      return new Folder(files, files.makeQualified(path), hadoop);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(location + ": not a usable folder (" + e.getMessage() + ").", e);
    } catch (RuntimeException e) {
      if (!(e.getCause() instanceof ClassNotFoundException)) {
        throw e;
      }
      throw new InputException(
          location
              + ": this file system needs its connector's jars, such as hadoop-aws and its SDK for s3a. Give them with --jars ("
              + e.getCause().getMessage()
              + ").",
          e);
    }
  }

  /** Returns the folder at another location, reached with the same settings. */
  public Folder other(String location) {
    return at(location, hadoop);
  }

  /** The folder as a URI that means the same on any machine. */
  public String uri() {
    return root.toString();
  }

  /** Returns a file's path on this machine, if the folder is on a local or mounted disk. */
  public Optional<java.nio.file.Path> local(String name) {
    return files instanceof PlainLocalFiles disk
        ? Optional.of(disk.pathToFile(path(name)).toPath())
        : Optional.empty();
  }

  /** Returns a file's full name, for messages. */
  public String describe(String name) {
    return local(name).map(Object::toString).orElseGet(() -> path(name).toString());
  }

  /** Whether a file or a folder exists. The name "" is this folder's own. */
  public boolean exists(String name) throws IOException {
    return files.exists(path(name));
  }

  FileStatus status(String name) throws IOException {
    return files.getFileStatus(path(name));
  }

  /** Returns the names of what a subfolder holds, sorted; none if it does not exist. */
  public List<String> list(String subfolder) throws IOException {
    try {
      return Arrays.stream(files.listStatus(path(subfolder)))
          .map(status -> (subfolder.isEmpty() ? "" : subfolder + "/") + status.getPath().getName())
          .sorted()
          .toList();
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  /**
   * Returns the files in and below this folder, sorted, with their lengths. It leaves out names
   * that begin with a dot or an underscore, such as Spark's _SUCCESS. A file lists itself, as "".
   */
  SortedMap<String, Long> parts(String name) throws IOException {
    SortedMap<String, Long> parts = new TreeMap<>(FILE_ORDER);
    for (FileStatus status : files.listStatus(path(name))) {
      String own = status.getPath().getName();
      String inner = (name.isEmpty() ? "" : name + "/") + own;
      if (status.getPath().toUri().getPath().equals(root.toUri().getPath())) {
        parts.put("", status.getLen());
      } else if (NO_PLAIN_TABLE.contains(own)) {
        throw new InputException(
            "%s: this shows that the folder is still being written, or that only some of its files belong to the table. Read it with Spark, and pass the DataFrame."
                .formatted(describe(inner)));
      } else if (!own.matches("(?s)\\..*|_[^=]*")) {
        parts.putAll(status.isDirectory() ? parts(inner) : Map.of(inner, status.getLen()));
      }
    }
    return parts;
  }

  FSDataInputStream open(String name) throws IOException {
    try {
      return files.open(path(name), BUFFER_BYTES);
    } catch (FileNotFoundException e) {
      throw new Damaged(describe(name), "it is missing");
    }
  }

  /** Returns a whole file. */
  public byte[] read(String name) throws IOException {
    try (InputStream in = open(name)) {
      return in.readAllBytes();
    }
  }

  /** Writes a file's bytes to a stream, without holding them all. */
  public void copy(String name, OutputStream out) throws IOException {
    try (InputStream in = open(name)) {
      in.transferTo(out);
    }
  }

  /** Returns a user's input file, if it exists. */
  public Optional<byte[]> readInput(String name) {
    try {
      if (!exists(name) || status(name).isDirectory()) {
        return Optional.empty();
      } else if (status(name).getLen() > InputFiles.MAX_BYTES) {
        throw new InputException(describe(name) + ": an input file may hold 64 MiB at most");
      }
      return Optional.of(read(name));
    } catch (IOException e) {
      throw new InputException(describe(name) + ": cannot be read (" + e + ")", e);
    }
  }

  /** Creates a file, and the folders above it. A run's own folder on a disk must be there. */
  FSDataOutputStream create(String name, boolean overwrite) throws IOException {
    return files.create(path(name), overwrite, BUFFER_BYTES);
  }

  /** Closes a file once its bytes would outlast a loss of power. A local one syncs on closing. */
  static void closeDurably(FSDataOutputStream out) throws IOException {
    try (out) {
      out.flush();
      if (out.hasCapability("hsync")) {
        out.hsync();
      }
    }
  }

  /** Writes a file so that a reader, or a kill, finds the old contents or the new, never a part. */
  public void write(String name, Binary.Writable contents) throws IOException {
    if (files.hasPathCapability(root, CommonPathCapabilities.ABORTABLE_STREAM)) {
      upload(name, contents);
      return;
    }
    String temporary = temporaryOf(name);
    try (FSDataOutputStream out = create(temporary, true)) {
      contents.write(out);
      closeDurably(out);
    } catch (IOException e) {
      delete(temporary);
      throw notWritten(name, e);
    }
    move(temporary, name);
  }

  /** An object appears whole as its stream closes, and a rename would be a copy. */
  private void upload(String name, Binary.Writable contents) throws IOException {
    try (FSDataOutputStream out = create(name, true)) {
      boolean whole = false;
      try {
        contents.write(out);
        whole = true;
      } finally {
        if (!whole) {
          out.abort();
        }
      }
    } catch (IOException e) {
      throw notWritten(name, e);
    }
  }

  private IOException notWritten(String name, IOException cause) {
    return new IOException(describe(name) + " could not be written: " + cause.getMessage(), cause);
  }

  private static String temporaryOf(String name) {
    int slash = name.lastIndexOf('/') + 1;
    return name.substring(0, slash) + "." + name.substring(slash) + ".tmp";
  }

  static String parentOf(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('/')));
  }

  /**
   * Where a rename cannot replace, a kill may come between deleting a file and renaming its
   * successor. This finishes that. The caller must check the contents.
   */
  void finishReplacing(String name) throws IOException {
    if (!exists(name) && exists(temporaryOf(name))) {
      move(temporaryOf(name), name);
    }
  }

  /** Writes text as UTF-8, in the same way. */
  public void writeText(String name, String text) throws IOException {
    write(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  void move(String from, String to) throws IOException {

    if (files instanceof DistributedFileSystem hdfs) {
      hdfs.rename(path(from), path(to), Options.Rename.OVERWRITE);
    } else if (!renames(from, to)) {
      // A local rename replaces its target. That of an object store may not.
      if (exists(from)) {
        delete(to);
      }
      if (!renames(from, to)) {
        throw new IOException(describe(from) + " could not be renamed to " + describe(to));
      }
    }
  }

  private boolean renames(String from, String to) throws IOException {
    try {
      return files.rename(path(from), path(to));
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
  }

  /**
   * Creates this folder and those above it. Nothing else does, in case a user has moved it away.
   */
  public void make() throws IOException {
    Optional<java.nio.file.Path> onDisk = local("");
    if (onDisk.isPresent()) {
      Files.createDirectories(onDisk.get());
    }
  }

  void makeFolder(String name) throws IOException {
    if (!files.mkdirs(path(name))) {
      throw new IOException(describe(name) + " could not be created");
    }
  }

  /** Deletes a file or a whole subfolder, if it exists. */
  public void delete(String name) throws IOException {
    files.delete(path(name), true);
  }

  /** Deletes a folder, unless it holds anything. */
  public void deleteIfEmpty(String name) throws IOException {
    if (list(name).isEmpty()) {
      files.delete(path(name), false);
    }
  }

  /** Whether this folder is another, or is inside it. */
  public boolean isWithin(Folder other) {
    return (uri() + "/").startsWith(other.uri() + "/");
  }

  private static String withPaddedNumbers(String name) {
    return Pattern.compile("\\d+")
        .matcher(name)
        .replaceAll(number -> StringUtils.leftPad(number.group(), 20, '0'));
  }

  private Path path(String name) {
    return name.isEmpty() ? root : new Path(root, new Path("./" + name));
  }
}
