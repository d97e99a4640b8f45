package isst.spark.store;

import java.io.IOException;

/** A stored file is missing, cut short or altered. */
public final class Damaged extends IOException {
  private static final long serialVersionUID = 1;

  Damaged(String file, String how) {
    super(file + " is damaged: " + how);
  }
}
