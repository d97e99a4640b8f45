package isst.spark.store;

import isst.ensemble.Experiment;
import isst.molecule.format.Dcd;
import isst.molecule.format.Pdb;
import isst.molecule.system.MoleculeModel;
import isst.spark.config.Job;
import java.io.DataOutput;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins a point's slabs of frames into one DCD file for each walker, when a run ends.
 *
 * <p>A walker's path is fixed by the seed, so the frames in a DCD file are right whichever
 * checkpoint the run goes on from. Slabs supply the frames after them, and are then deleted.
 */
public final class Frames {
  private final Folder folder;
  private final int point;
  private final Experiment experiment;
  private final MoleculeModel molecule;
  private final int atoms;
  private final String subfolder;

  Frames(Folder folder, Job job, int point) {
    this.folder = folder;
    this.point = point;
    experiment = job.experiment(point);
    molecule = job.setup(point).molecule().orElseThrow();
    atoms = molecule.topology().atoms().size();
    subfolder = job.sweptKeys().isEmpty() ? "frames" : "frames/point-" + point;
  }

  /** Brings every DCD file up to a checkpoint. */
  public static void join(Folder folder, Job job, Checkpoint checkpoint) throws IOException {
    Map<Integer, List<Slab>> slabs = Slab.byPoint(folder.list(Slab.FRAMES));
    for (int point = 0; point < job.size(); point++) {
      if (job.setup(point).molecule().isPresent()) {
        new Frames(folder, job, point)
            .join(
                slabs.getOrDefault(point, List.of()),
                KeptSamples.count(checkpoint.progress(point)));
      }
    }
    folder.delete(Slab.FRAMES);
  }

  private void join(List<Slab> slabs, long total) throws IOException {
    folder.writeText(
        subfolder + "/topology.pdb", Pdb.write(molecule.topology(), molecule.coordinates()));
    for (int walker = 0; walker < experiment.walkers(); walker++) {
      int id = walker;
      long joined = joined(id);
      if (joined != total) {
        folder.write(fileOf(id), out -> write(out, id, Math.min(joined, total), slabs, total));
      }
    }
  }

  private void write(DataOutput out, int walker, long joined, List<Slab> slabs, long total)
      throws IOException {
    long every = experiment.sampleEvery();
    int frameBytes = Dcd.frameBytes(atoms);
    out.write(
        Dcd.header(atoms, Math.toIntExact(total), every, every, experiment.dynamics().timeStep()));
    if (joined > 0) {
      try (FSDataInputStream earlier = folder.open(fileOf(walker))) {
        earlier.seek(Dcd.headerBytes());
        for (long frame = 0; frame < joined; frame++) {
          out.write(earlier.readNBytes(frameBytes));
        }
      }
    }
    long reached = joined;
    for (Slab slab : slabs) {
      if (slab.first() <= walker
          && walker < slab.end()
          && slab.from() <= reached
          && reached < slab.to()) {
        ByteBuffer frames = read(slab, slab.framesFile(), walker);
        int skipped = (int) (reached - slab.from()) * frameBytes;
        out.write(frames.array(), skipped, frames.limit() - skipped);
        reached = slab.to();
      }
    }
    if (reached != total) {
      throw new Damaged(
          folder.describe(Slab.FRAMES),
          "frame " + reached + " of walker " + walker + " is missing");
    }
  }

  /** Checks that a slab's frames are in its own file, if it has one still, or else joined. */
  void verify(Slab slab, @Nullable String file) throws IOException {
    for (int walker = slab.first(); walker < slab.end(); walker++) {
      if (file != null) {
        read(slab, file, walker);
      } else if (joined(walker) < slab.to()) {
        throw new Damaged(folder.describe(fileOf(walker)), "frames are missing");
      }
    }
  }

  private ByteBuffer read(Slab slab, String file, int walker) throws IOException {
    int recordBytes = slab.length() * Dcd.frameBytes(atoms) + Integer.BYTES;
    try (FSDataInputStream in = folder.open(file)) {
      byte[] record = new byte[recordBytes];
      in.readFully((long) (walker - slab.first()) * recordBytes, record);
      return Envelope.unseal(record, folder.describe(file));
    } catch (EOFException e) {
      throw new Damaged(folder.describe(file), "it is cut short");
    }
  }

  /** Returns how many whole frames a walker's DCD file holds. */
  private long joined(int walker) throws IOException {
    return folder.exists(fileOf(walker))
        ? Math.max(0, folder.status(fileOf(walker)).getLen() - Dcd.headerBytes())
            / Dcd.frameBytes(atoms)
        : 0;
  }

  private String fileOf(int walker) {
    return String.format(Locale.ROOT, "%s/walker-%04d.dcd", subfolder, walker);
  }
}
