package isst.ensemble;

import isst.model.Batch;

/** Takes the raw samples that a run keeps. */
public interface SampleSink {
  /** Takes none. */
  SampleSink NONE = (sample, batch) -> {};

  /**
   * Takes a batch's next sample. Both arguments are overwritten by later steps.
   *
   * @param sample a lane array with the rows of {@link isst.estimate.Layout}
   */
  void accept(double[] sample, Batch batch);
}
