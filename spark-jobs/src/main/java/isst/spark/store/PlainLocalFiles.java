package isst.spark.store;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.jspecify.annotations.Nullable;

/**
 * The local file system without Hadoop's checksum files, which go stale when a user edits or copies
 * a result, and without the process that it starts to set each new file's permissions.
 */
final class PlainLocalFiles extends RawLocalFileSystem {
  /** The folder within which this makes subfolders. */
  private @Nullable File root;

  static FileSystem create(Path root, Configuration hadoop) throws IOException {
    PlainLocalFiles files = new PlainLocalFiles();
    files.initialize(URI.create("file:///"), hadoop);
    files.root = files.pathToFile(files.makeQualified(root));
    return files;
  }

  /** Never makes the root, so that a run's folder that has been moved away does not come back. */
  @Override
  public boolean mkdirs(Path folder) {
    File file = pathToFile(makeQualified(folder));
    return file.isDirectory()
        || (!file.equals(root)
            && mkdirs(folder.getParent())
            && (file.mkdir() || file.isDirectory()));
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {
    // The user's umask already says what is wanted.
  }

  /** Hadoop's own stream turns a full disk into an Error, which would end an executor. */
  @Override
  protected OutputStream createOutputStreamWithMode(Path path, boolean append, FsPermission mode)
      throws IOException {
    return new SyncedOutput(pathToFile(path), append);
  }

  private static final class SyncedOutput extends FileOutputStream {
    private boolean closed;

    SyncedOutput(File file, boolean append) throws IOException {
      super(file, append);
    }

    @Override
    public void close() throws IOException {
      if (!closed) {
        closed = true;
        try {
          getFD().sync();
        } finally {
          super.close();
        }
      }
    }
  }
}
