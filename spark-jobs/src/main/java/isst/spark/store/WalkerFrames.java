package isst.spark.store;

import isst.molecule.format.Dcd;
import isst.spark.config.FrameOutput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * One walker's frames, wherever they are. They are read twice, as a header holds their checksum.
 *
 * <p>A walker's path is fixed by the seed, so the frames in its DCD file are right whichever
 * checkpoint the run goes on from. Blocks supply the frames after them.
 */
final class WalkerFrames {
  private final Folder folder;
  private final FrameOutput frameOutput;
  private final double timeStep;
  private final int frameBytes;
  private final int walker;
  private final String file;
  private final Checksum checksum = new CRC32C();
  private final List<SampleBlock> sources = new ArrayList<>();

  /** How many frames the DCD file supplies. */
  private long joined;

  private long frames;

  /** Stands for the frames of a walker whose DCD file has this name, or will have. */
  WalkerFrames(Folder folder, FrameOutput frameOutput, double timeStep, int walker, String file) {
    this.folder = folder;
    this.frameOutput = frameOutput;
    this.timeStep = timeStep;
    this.walker = walker;
    this.file = file;
    frameBytes = Dcd.frameBytes(frameOutput.atoms());
  }

  /**
   * Finds and checks the frames of so many samples, and returns why some are missing, if any are.
   */
  Optional<String> gather(List<SampleBlock> blocks, long samples) throws IOException {
    long total = frameOutput.framesIn(samples);
    String fault = folder.describe(file) + " lacks frames that no other file holds";
    try {
      gatherJoined(total);
    } catch (Damaged e) {
      fault = String.valueOf(e.getMessage());
      checksum.reset();
    }
    for (SampleBlock block : blocks) {
      if (block.holds(walker)
          && from(block) <= frames
          && frames < to(block)
          && block.to() <= samples) {
        try {
          checksum.update(read(block, block.framesFile()).position(offset(block, frames)));
        } catch (Damaged e) {
          return Optional.of(String.valueOf(e.getMessage()));
        }
        sources.add(block);
        frames = to(block);
      }
    }
    return frames < total ? Optional.of(fault) : Optional.empty();
  }

  private void gatherJoined(long total) throws IOException {
    if (!folder.exists(file)) {
      return;
    }
    long held = framesInFile();
    Checksum all = new CRC32C();
    try (FSDataInputStream in = folder.open(file)) {
      byte[] header = in.readNBytes(Dcd.headerBytes());
      for (long frame = 0; frame < held; frame++) {
        byte[] bytes = in.readNBytes(frameBytes);
        all.update(bytes);
        if (frame < total) {
          checksum.update(bytes);
        }
      }
      if (!Arrays.equals(header, header(held, all))) {
        throw new Damaged(folder.describe(file), "it is cut short, or its checksum does not match");
      }
    }
    joined = Math.min(held, total);
    frames = joined;
  }

  /** Takes up a DCD file that a killed run had not quite put in place. */
  void finishJoining() throws IOException {
    folder.finishReplacing(file);
  }

  /** Brings the DCD file up to the frames that were gathered. */
  void join(boolean complete) throws IOException {
    // A damaged file may still hold much that is of use, so only a complete one replaces it.
    boolean better = complete || joined > 0 || !folder.exists(file);
    boolean same = joined > 0 && sources.isEmpty() && framesInFile() == frames;
    if (frames > 0 && better && !same) {
      folder.write(
          file,
          out -> {
            out.write(header(frames, checksum));
            copy(LongStream.range(0, frames), out);
          });
    }
  }

  /**
   * Writes some of the frames that were gathered, given their numbers from zero, which never fall.
   */
  void copy(LongStream numbers, DataOutput out) throws IOException {
    Iterator<SampleBlock> later = sources.iterator();
    SampleBlock block = null;
    ByteBuffer bytes = ByteBuffer.allocate(0);
    try (FSDataInputStream in = joined > 0 ? folder.open(file) : null) {
      for (PrimitiveIterator.OfLong each = numbers.iterator(); each.hasNext(); ) {
        long frame = each.nextLong();
        if (in != null && frame < joined) {
          in.seek(Dcd.headerBytes() + frame * frameBytes);
          out.write(in.readNBytes(frameBytes));
          continue;
        }
        while (block == null || frame >= to(block)) {
          block = later.next();
          bytes = frame < to(block) ? read(block, block.framesFile()) : bytes;
        }
        out.write(bytes.array(), bytes.arrayOffset() + offset(block, frame), frameBytes);
      }
    }
  }

  /** Checks that a block's frames are in a file of its own, if it has one still, or else joined. */
  void verify(SampleBlock block, Optional<String> own) throws IOException {
    if (own.isPresent()) {
      read(block, own.get());
    } else if (framesInFile() < to(block)) {
      throw new Damaged(folder.describe(file), "frames are missing");
    }
  }

  private ByteBuffer read(SampleBlock block, String name) throws IOException {
    long recordBytes = (to(block) - from(block)) * frameBytes + Integer.BYTES;
    try (FSDataInputStream in = folder.open(name)) {
      if (folder.status(name).getLen() < (walker - block.first() + 1.0) * recordBytes) {
        throw new Damaged(folder.describe(name), "it is cut short");
      }
      byte[] record = new byte[Math.toIntExact(recordBytes)];
      in.readFully((walker - block.first()) * recordBytes, record);
      return Envelope.unseal(record, folder.describe(name));
    }
  }

  private long from(SampleBlock block) {
    return frameOutput.framesIn(block.from());
  }

  private long to(SampleBlock block) {
    return frameOutput.framesIn(block.to());
  }

  private int offset(SampleBlock block, long frame) {
    return (int) (frame - from(block)) * frameBytes;
  }

  private long framesInFile() throws IOException {
    return folder.exists(file)
        ? Math.max(0, folder.status(file).getLen() - Dcd.headerBytes()) / frameBytes
        : 0;
  }

  private byte[] header(long count, Checksum ofFrames) {
    long every = frameOutput.every();
    return Dcd.withChecksum(
        Dcd.header(frameOutput.atoms(), Math.toIntExact(count), every, every, timeStep),
        (int) ofFrames.getValue());
  }
}
