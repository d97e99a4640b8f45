package isst.spark.exec;

import java.io.Serializable;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Merges the outcomes of an RDD's partitions, as {@code reduce} would.
 *
 * <p>It is written with classes, because Spark reads the bytecode behind every lambda in every job,
 * its own included. That took most of the time of a short round.
 */
final class Reduction {
  private Reduction() {}

  /** Applies a function to every element, and returns the merged outcomes. */
  static <T> Outcome of(JavaRDD<T> elements, Function<T, Outcome> map) {
    Gather gather = new Gather();
    elements
        .context()
        .runJob(
            elements.rdd(), new OnPartition<>(map), gather, ClassTag$.MODULE$.apply(Outcome.class));
    return gather.merged();
  }

  private static final class OnPartition<T>
      extends AbstractFunction2<TaskContext, Iterator<T>, Outcome> implements Serializable {
    private static final long serialVersionUID = 1;

    private final Function<T, Outcome> map;

    OnPartition(Function<T, Outcome> map) {
      this.map = map;
    }

    @Override
    public Outcome apply(TaskContext context, Iterator<T> elements) {
      Outcome merged = new Outcome();
      while (elements.hasNext()) {
        try {
          merged.merge(map.call(elements.next()));
        } catch (Exception e) {
          // Scala's functions declare nothing, and Spark expects the exception as it was thrown.
          return ExceptionUtils.rethrow(e);
        }
      }
      return merged;
    }
  }

  /** Spark calls this on a thread of its own. */
  private static final class Gather extends AbstractFunction2<Object, Outcome, BoxedUnit> {
    private final Outcome merged = new Outcome();

    @Override
    public synchronized BoxedUnit apply(Object partition, Outcome outcome) {
      merged.merge(outcome);
      return BoxedUnit.UNIT;
    }

    synchronized Outcome merged() {
      return merged;
    }
  }
}
