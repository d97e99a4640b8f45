package isst.spark.exec;

import java.io.Serializable;
import java.util.function.BiConsumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Runs a Spark job, and hands over each partition's merged outcomes as they arrive.
 *
 * <p>It is written with classes, because Spark reads the bytecode behind every lambda in every job,
 * its own included. That took most of the time of a short round.
 */
final class Reduction {
  private Reduction() {}

  /** Applies a function to every element. The receiver is given each partition's index too. */
  static <T> void run(
      JavaRDD<T> elements, Function<T, Outcome> map, BiConsumer<Integer, Outcome> receiver) {
    elements
        .context()
        .runJob(
            elements.rdd(),
            new OnPartition<>(map),
            new Gather(receiver),
            ClassTag$.MODULE$.apply(Outcome.class));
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
    private final BiConsumer<Integer, Outcome> receiver;

    Gather(BiConsumer<Integer, Outcome> receiver) {
      this.receiver = receiver;
    }

    @Override
    public synchronized BoxedUnit apply(Object partition, Outcome outcome) {
      receiver.accept((Integer) partition, outcome);
      return BoxedUnit.UNIT;
    }
  }
}
