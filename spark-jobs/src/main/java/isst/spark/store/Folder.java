package isst.spark.store;

import isst.input.Binary;
import isst.input.InputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** A folder on a Hadoop file system. Files in it go by their relative names. */
public final class Folder {
  private static final int BUFFER_BYTES = 1 << 16;

  private final FileSystem files;
  private final Path root;

  private Folder(FileSystem files, Path root) {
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
          "file".equals(scheme) ? PlainLocalFiles.create(hadoop) : path.getFileSystem(hadoop);
      return new Folder(files, files.makeQualified(path));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(location + ": not a usable folder (" + e.getMessage() + ").", e);
    }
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

  /** Creates a file, and the folders above it. */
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
    int slash = name.lastIndexOf('/') + 1;
    String temporary = name.substring(0, slash) + "." + name.substring(slash) + ".tmp";
    try (FSDataOutputStream out = create(temporary, true)) {
      contents.write(out);
      closeDurably(out);
    } catch (IOException e) {
      delete(temporary);
      throw new IOException(describe(name) + " could not be written: " + e.getMessage(), e);
    }
    move(temporary, name);
  }

  /** Writes text as UTF-8, in the same way. */
  public void writeText(String name, String text) throws IOException {
    write(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  void move(String from, String to) throws IOException {
    files.mkdirs(path(to).getParent());
    if (files instanceof DistributedFileSystem hdfs) {
      hdfs.rename(path(from), path(to), Options.Rename.OVERWRITE);
    } else if (!files.rename(path(from), path(to))) {
      // A local rename replaces its target. That of an object store may not.
      if (exists(from)) {
        delete(to);
      }
      if (!files.rename(path(from), path(to))) {
        throw new IOException(describe(from) + " could not be renamed to " + describe(to));
      }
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

  /** Whether this folder is another, or is inside it. */
  public boolean isWithin(Folder other) {
    return (uri() + "/").startsWith(other.uri() + "/");
  }

  private Path path(String name) {
    return name.isEmpty() ? root : new Path(root, new Path("./" + name));
  }
}
