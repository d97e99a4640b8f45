package isst.model.expression;

import isst.model.expression.Tape.Instruction;
import isst.simd.Lanes;
import isst.simd.RowMath;
import isst.simd.VectorMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Runs a tape across lanes, for one thread. */
final class Machine {
  /** The rows that a function takes at a time: few enough to stay in the first-level cache. */
  private static final int CHUNK = 64;

  /** A lane array whose first rows are the inputs, which the caller writes. */
  final double[] memory;

  private final double[] scratch = Lanes.rows(CHUNK);
  private final double[] cosines = Lanes.rows(CHUNK);
  private final int[][] outputs;

  /** Calls through this array keep each kernel its own compilation, within the inlining budget. */
  private final Runnable[] steps;

  Machine(Tape tape) {
    memory = Lanes.rows(tape.rows);
    for (int i = 0; i < tape.constants.length; i++) {
      int from = (tape.inputs + i) * Lanes.COUNT;
      Arrays.fill(memory, from, from + Lanes.COUNT, tape.constants[i]);
    }
    outputs = tape.outputs.stream().map(RowMath::offsets).toArray(int[][]::new);
    steps = tape.instructions.stream().flatMap(this::compile).toArray(Runnable[]::new);
  }

  void run() {
    for (Runnable step : steps) {
      step.run();
    }
  }

  /** Copies one group of outputs to the first rows of a lane array. */
  void store(int group, double[] rows) {
    RowMath.gather(memory, outputs[group], rows);
  }

  private Stream<Runnable> compile(Instruction instruction) {
    return switch (instruction.op()) {
      case SUM -> Stream.of(sums(instruction));
      case EXP, LOG -> exponentials(instruction);
      case SIN -> sinesAndCosines(instruction);
      default -> Stream.of(elementwise(instruction));
    };
  }

  private Runnable elementwise(Instruction instruction) {
    double[] m = memory;
    int[] out = RowMath.offsets(instruction.results());
    int[] a = operand(instruction, 0);
    int[] b = instruction.ends()[0] > 1 ? operand(instruction, 1) : a;
    int[] c = instruction.ends()[0] > 2 ? operand(instruction, 2) : a;
    return switch (instruction.op()) {
      case ADD -> () -> RowMath.add(m, a, b, out);
      case SUBTRACT -> () -> RowMath.subtract(m, a, b, out);
      case MULTIPLY -> () -> RowMath.multiply(m, a, b, out);
      case DIVIDE -> () -> RowMath.divide(m, a, b, out);
      case CHAIN -> () -> RowMath.multiplyOrZero(m, a, b, out);
      case GAP -> () -> RowMath.subtractOrZero(m, a, b, out);
      case MIN -> () -> RowMath.min(m, a, b, out);
      case MAX -> () -> RowMath.max(m, a, b, out);
      case LESS -> () -> RowMath.less(m, a, b, out);
      case EQUAL -> () -> RowMath.equal(m, a, b, out);
      case SELECT -> () -> RowMath.select(m, a, b, c, out);
      case ABS -> () -> RowMath.abs(m, a, out);
      case SQRT -> () -> RowMath.sqrt(m, a, out);
      case LOG1P_REMAINDER -> () -> RowMath.log1pRemainder(m, a, out);
      default -> () -> laneByLane(instruction.op(), a, b, out);
    };
  }

  private static int[] operand(Instruction instruction, int index) {
    int arity = instruction.ends()[0];
    int[] rows = new int[instruction.results().length];
    Arrays.setAll(rows, node -> instruction.operands()[node * arity + index]);
    return RowMath.offsets(rows);
  }

  private void laneByLane(Op op, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      for (int lane = 0; lane < Lanes.HALF; lane++) {
        memory[out[i] + lane] = op.apply(memory[a[i] + lane], memory[b[i] + lane]);
      }
    }
  }

  private Runnable sums(Instruction instruction) {
    int[] results = instruction.results();
    int[] terms = instruction.operands();
    int[] ends = instruction.ends();
    return () -> {
      for (int i = 0; i < ends.length; i++) {
        RowMath.sum(memory, terms, i == 0 ? 0 : ends[i - 1], ends[i], results[i]);
      }
    };
  }

  private Stream<Runnable> exponentials(Instruction instruction) {
    List<Runnable> stages = new ArrayList<>();
    for (int from = 0; from < instruction.results().length; from += CHUNK) {
      int[] in = chunk(instruction.operands(), from);
      int[] out = chunk(instruction.results(), from);
      int length = in.length * Lanes.HALF;
      stages.add(() -> RowMath.gather(memory, in, scratch));
      stages.add(
          instruction.op() == Op.EXP
              ? () -> VectorMath.exp(scratch, scratch, length)
              : () -> VectorMath.log(scratch, scratch, length));
      stages.add(() -> RowMath.scatter(scratch, memory, out));
    }
    return stages.stream();
  }

  private Stream<Runnable> sinesAndCosines(Instruction instruction) {
    // For each angle's row, the rows of its sine and cosine; negative where one is not needed.
    Map<Integer, int[]> results = new TreeMap<>();
    for (int i = 0; i < instruction.results().length; i++) {
      int[] pair = results.computeIfAbsent(instruction.operands()[i], row -> new int[] {-1, -1});
      pair[instruction.cosines()[i] ? 1 : 0] = instruction.results()[i];
    }
    int[] angleRows = results.keySet().stream().mapToInt(row -> row).toArray();
    int[] sineRows = results.values().stream().mapToInt(pair -> pair[0]).toArray();
    int[] cosineRows = results.values().stream().mapToInt(pair -> pair[1]).toArray();
    List<Runnable> stages = new ArrayList<>();
    for (int from = 0; from < angleRows.length; from += CHUNK) {
      int[] in = chunk(angleRows, from);
      int[] sineOut = chunk(sineRows, from);
      int[] cosineOut = chunk(cosineRows, from);
      int length = in.length * Lanes.HALF;
      stages.add(() -> RowMath.gather(memory, in, scratch));
      stages.add(() -> VectorMath.sinCos(scratch, scratch, cosines, length));
      stages.add(() -> RowMath.scatter(scratch, memory, sineOut));
      stages.add(() -> RowMath.scatter(cosines, memory, cosineOut));
    }
    return stages.stream();
  }

  private static int[] chunk(int[] rows, int from) {
    return RowMath.offsets(Arrays.copyOfRange(rows, from, Math.min(rows.length, from + CHUNK)));
  }
}
