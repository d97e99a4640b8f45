package isst.spark.store;

import isst.experiment.Experiment;
import isst.molecule.format.Dcd;
import isst.molecule.format.Pdb;
import isst.molecule.setup.MolecularSystem;
import isst.spark.config.Job;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * Joins a point's blocks of frames into one DCD file for each walker, when a run ends.
 *
 * <p>A walker's path is fixed by the seed, so the frames in a DCD file are right whichever
 * checkpoint the run goes on from. Slabs supply the frames after them, and are then deleted.
 */
public final class Frames {
  private final Folder folder;
  private final Experiment experiment;
  private final MolecularSystem molecule;
  private final int atoms;
  private final String subfolder;

  Frames(Folder folder, Job job, int point) {
    this.folder = folder;
    experiment = job.experiment(point);
    molecule = job.setup(point).molecule().orElseThrow();
    atoms = molecule.topology().atoms().size();
    subfolder = job.sweptKeys().isEmpty() ? "frames" : "frames/point-" + point;
  }

  /** Brings every DCD file up to a checkpoint, or as near as damage allows, and says if not. */
  public static void join(Folder folder, Job job, Checkpoint checkpoint, Consumer<String> notes)
      throws IOException {
    Map<Integer, List<SampleBlock>> blocks = SampleBlock.byPoint(folder.list(SampleBlock.FRAMES));
    List<String> faults = new ArrayList<>();
    for (int point = 0; point < job.size(); point++) {
      if (job.setup(point).molecule().isPresent()) {
        new Frames(folder, job, point)
            .join(
                blocks.getOrDefault(point, List.of()),
                KeptSamples.count(checkpoint.state(point)),
                faults);
      }
    }
    if (faults.isEmpty()) {
      folder.delete(SampleBlock.FRAMES);
    } else {
      notes.accept(
          "%s. So %s of the DCD files cannot be completed. %s"
              .formatted(faults.get(0), faults.size(), KeptSamples.CURE));
    }
  }

  private void join(List<SampleBlock> blocks, long total, List<String> faults) throws IOException {
    folder.writeText(
        subfolder + "/topology.pdb", Pdb.write(molecule.topology(), molecule.coordinates()));
    for (int walker = 0; walker < experiment.walkers(); walker++) {
      Trajectory trajectory = new Trajectory(walker);
      trajectory.gather(blocks, total);
      if (trajectory.frames < total) {
        faults.add(trajectory.fault);
      }
      // A damaged file may still hold much that is of use, so only a complete one replaces it.
      boolean better = trajectory.joined > 0 || !folder.exists(trajectory.file);
      if (trajectory.frames > 0 && (better || trajectory.frames == total)) {
        trajectory.write();
      }
    }
  }

  /** Checks that a block's frames are in its own file, if it has one still, or else joined. */
  void verify(SampleBlock block, String file) throws IOException {
    boolean unjoined = folder.exists(file);
    for (int walker = block.first(); walker < block.end(); walker++) {
      if (unjoined) {
        read(block, file, walker);
      } else if (framesIn(fileOf(walker)) < block.to()) {
        throw new Damaged(folder.describe(fileOf(walker)), "frames are missing");
      }
    }
  }

  private ByteBuffer read(SampleBlock block, String file, int walker) throws IOException {
    long recordBytes = (block.to() - block.from()) * Dcd.frameBytes(atoms) + Integer.BYTES;
    try (FSDataInputStream in = folder.open(file)) {
      if (folder.status(file).getLen() < (walker - block.first() + 1.0) * recordBytes) {
        throw new Damaged(folder.describe(file), "it is cut short");
      }
      byte[] record = new byte[Math.toIntExact(recordBytes)];
      in.readFully((walker - block.first()) * recordBytes, record);
      return Envelope.unseal(record, folder.describe(file));
    }
  }

  private long framesIn(String file) throws IOException {
    return folder.exists(file)
        ? Math.max(0, folder.status(file).getLen() - Dcd.headerBytes()) / Dcd.frameBytes(atoms)
        : 0;
  }

  private String fileOf(int walker) {
    return String.format(Locale.ROOT, "%s/walker-%04d.dcd", subfolder, walker);
  }

  /** One walker's frames. They are read twice, because the header holds their checksum. */
  private final class Trajectory {
    private final int walker;
    private final String file;
    private final Checksum checksum = new CRC32C();
    private final List<SampleBlock> sources = new ArrayList<>();

    /** How many frames the DCD file supplies. */
    private long joined;

    private long frames;

    /** Why there are too few frames, if there are. */
    private String fault;

    Trajectory(int walker) {
      this.walker = walker;
      file = fileOf(walker);
      fault = folder.describe(file) + " lacks frames that no other file holds";
    }

    void gather(List<SampleBlock> blocks, long total) throws IOException {
      try {
        gatherJoined(total);
      } catch (Damaged e) {
        fault = String.valueOf(e.getMessage());
        checksum.reset();
      }
      for (SampleBlock block : blocks) {
        if (block.holds(walker, frames) && block.to() <= total) {
          try {
            checksum.update(framesFrom(block, frames));
          } catch (Damaged e) {
            fault = String.valueOf(e.getMessage());
            return;
          }
          sources.add(block);
          frames = block.to();
        }
      }
    }

    private void gatherJoined(long total) throws IOException {
      if (!folder.exists(file)) {
        return;
      }
      long held = framesIn(file);
      Checksum all = new CRC32C();
      try (FSDataInputStream in = folder.open(file)) {
        byte[] header = in.readNBytes(Dcd.headerBytes());
        for (long frame = 0; frame < held; frame++) {
          byte[] bytes = in.readNBytes(Dcd.frameBytes(atoms));
          all.update(bytes);
          if (frame < total) {
            checksum.update(bytes);
          }
        }
        if (!Arrays.equals(header, header(held, all))) {
          throw new Damaged(
              folder.describe(file), "it is cut short, or its checksum does not match");
        }
      }
      joined = Math.min(held, total);
      frames = joined;
    }

    void write() throws IOException {
      if (joined > 0 && sources.isEmpty() && framesIn(file) == frames) {
        return;
      }
      folder.write(
          file,
          out -> {
            out.write(header(frames, checksum));
            copyJoined(out);
            for (SampleBlock block : sources) {
              ByteBuffer bytes = framesFrom(block, Math.max(joined, block.from()));
              out.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
            }
          });
    }

    private void copyJoined(DataOutput out) throws IOException {
      if (joined > 0) {
        try (FSDataInputStream in = folder.open(file)) {
          in.seek(Dcd.headerBytes());
          for (long frame = 0; frame < joined; frame++) {
            out.write(in.readNBytes(Dcd.frameBytes(atoms)));
          }
        }
      }
    }

    private ByteBuffer framesFrom(SampleBlock block, long frame) throws IOException {
      return read(block, block.framesFile(), walker)
          .position((int) (frame - block.from()) * Dcd.frameBytes(atoms));
    }

    private byte[] header(long count, Checksum ofFrames) {
      long every = experiment.sampleEvery().orElseThrow();
      return Dcd.withChecksum(
          Dcd.header(
              atoms,
              Math.toIntExact(count),
              every,
              every,
              experiment.baoab().orElseThrow().timeStep()),
          (int) ofFrames.getValue());
    }
  }
}
