package isst.ensemble;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The steps of a stage after {@code from}, up to and including {@code to}, for every walker. */
public record Round(Stage stage, long from, long to) implements Binary.Writable {
  /** Whether the walkers are new, so that there is no state to read. */
  public boolean startsWalkers() {
    return from == 0 && stage.fresh();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    stage.write(out);
    out.writeLong(from);
    out.writeLong(to);
  }

  /** Reads what {@link #write} wrote. */
  public static Round read(ByteBuffer in) {
    return new Round(Stage.read(in), in.getLong(), in.getLong());
  }
}
