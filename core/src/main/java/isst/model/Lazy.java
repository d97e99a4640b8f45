package isst.model;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, by the first thread that needs it. */
public final class Lazy<T> {
  /** Set to null after use, so that whatever it captures can be garbage collected. */
  private @Nullable Supplier<T> source;

  private @Nullable T value;

  /** Creates a value that has not been computed yet. */
  public Lazy(Supplier<T> source) {
    this.source = source;
  }

  /** Returns the value. */
  public synchronized T get() {
    if (source != null) {
      value = source.get();
      source = null;
    }
    return Objects.requireNonNull(value);
  }
}
