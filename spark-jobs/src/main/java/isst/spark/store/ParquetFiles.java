package isst.spark.store;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.lang3.function.FailableSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;

/** Connects Parquet's readers and writers to the files of a {@link Folder}. */
final class ParquetFiles {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private ParquetFiles() {}

  /** Returns a writer, which closes its stream when it is closed. */
  static <T> ParquetWriter<T> writer(
      FailableSupplier<FSDataOutputStream, IOException> stream, WriteSupport<T> columns)
      throws IOException {
    return new Builder<>(new Output(stream), columns)
        .withConf(new Configuration(false))
        .withRowGroupSize(ROW_GROUP_BYTES)
        .withPageWriteChecksumEnabled(true)
        .build();
  }

  private static final class Builder<T> extends ParquetWriter.Builder<T, Builder<T>> {
    private final WriteSupport<T> columns;

    Builder(OutputFile file, WriteSupport<T> columns) {
      super(file);
      this.columns = columns;
    }

    @Override
    protected Builder<T> self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has only this form.
    protected WriteSupport<T> getWriteSupport(Configuration configuration) {
      return columns;
    }
  }

  private record Output(FailableSupplier<FSDataOutputStream, IOException> stream)
      implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) throws IOException {
      return HadoopStreams.wrap(stream.get());
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) throws IOException {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  /**
   * Notes the faults of the file system, which may pass. Parquet throws them just as it throws its
   * own complaints of damage.
   */
  static final class Input implements InputFile {
    private final Folder folder;
    private final String file;
    private @Nullable IOException fault;

    Input(Folder folder, String file) {
      this.folder = folder;
      this.file = file;
    }

    void throwAnyFault() throws IOException {
      if (fault != null) {
        throw fault;
      }
    }

    private <T> T noting(FailableSupplier<T, IOException> request) throws IOException {
      try {
        return request.get();
      } catch (Damaged | EOFException | FileNotFoundException | ChecksumException lasting) {
        throw lasting;
      } catch (IOException e) {
        fault = e;
        throw e;
      }
    }

    @Override
    public long getLength() throws IOException {
      return noting(() -> folder.status(file).getLen());
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      FSDataInputStream in = noting(() -> folder.open(file));
      InputStream watched =
          new FilterInputStream(in) {
            @Override
            public int read() throws IOException {
              return noting(super::read);
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
              return noting(() -> super.read(bytes, offset, length));
            }
          };
      return new DelegatingSeekableInputStream(watched) {
        @Override
        public long getPos() throws IOException {
          return in.getPos();
        }

        @Override
        public void seek(long position) throws IOException {
          noting(
              () -> {
                in.seek(position);
                return position;
              });
        }
      };
    }
  }
}
