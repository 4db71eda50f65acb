package sidestep.controller.internal.law.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.TooLargeException;
import sidestep.controller.internal.law.expression.Vectors;

class ProgramTest {
  private static final int SIZE = 400;
  private static final List<Expr> X = Vectors.unknowns("x", SIZE);

  /** Rounds of yᵢ ← yᵢ·yᵢ₊₁ + sin(yᵢ₊₇) − ½ keep hundreds of values alive across methods. */
  private static List<Expr> churned(int rounds) {
    List<Expr> y = X;
    for (int round = 0; round < rounds; round++) {
      List<Expr> z = y;
      y =
          Vectors.of(
              SIZE,
              i ->
                  z.get(i)
                      .times(z.get((i + 1) % SIZE))
                      .plus(z.get((i + 7) % SIZE).sin())
                      .minus(0.5));
    }
    return y;
  }

  @Test
  void aKernelSplitOverManyMethodsGivesTheSameBitsAsJava() {
    double[] start = new Random(1).doubles(SIZE, -1, 1).toArray();
    double[] expected = start;
    for (int round = 0; round < 5; round++) {
      double[] z = expected;
      expected =
          IntStream.range(0, SIZE)
              .mapToDouble(i -> z[i] * z[(i + 1) % SIZE] + Elementary.sin(z[(i + 7) % SIZE]) - 0.5)
              .toArray();
    }
    List<Expr> outputs = churned(5);
    Kernel kernel =
        new Program("test")
            .scalar(Expr.TIME)
            .reads(X)
            .writes(outputs)
            .returns(outputs.get(0).times(Expr.TIME))
            .compile()
            .get();
    double[] actual = new double[SIZE];
    assertThat(kernel.run(3, 0, start, actual, null, null, null)).isEqualTo(3 * expected[0]);
    assertThat(actual).containsExactly(expected);
  }

  @Test
  void noMethodIsTooLongForHotSpot() {
    Map<Expr, Program.Cell> sources = new HashMap<>();
    Map<Program.Cell, Expr> targets = new LinkedHashMap<>();
    List<Expr> outputs = churned(20);
    for (int i = 0; i < SIZE; i++) {
      sources.put(X.get(i), new Program.Cell(0, i));
      targets.put(new Program.Cell(1, i), outputs.get(i));
    }
    ClassReader file =
        new ClassReader(
            new Emitter("test", List.of(), sources, new Listing(List.of(), targets, Expr.ZERO))
                .emit());
    // No interface or field follows the header, and a method has only its Code (JVMS 4.1).
    int at = file.header + 10;
    int methods = file.readUnsignedShort(at);
    assertThat(methods).isGreaterThan(100);
    at += 2;
    for (int i = 0; i < methods; i++) {
      assertThat(file.readInt(at + 18)).isBetween(1, 7999);
      at += 14 + file.readInt(at + 10);
    }
  }

  @Test
  void zerosAndCommonSubexpressionsCostNothing() {
    Expr a = X.get(0);
    Expr b = X.get(1);
    Expr sum = a.times(b).sin().plus(b.times(a).sin().times(Expr.ONE)).plus(a.times(0));
    assertThat(
            Graph.nodes(List.of(sum)).stream()
                .map(Expr::op)
                .filter(op -> op != Op.VARIABLE && op != Op.CONSTANT))
        .containsExactly(Op.MULTIPLY, Op.SIN, Op.MULTIPLY);
  }

  @Test
  void anEndlessProgramIsRefused() {
    assertThatThrownBy(() -> new Program("test").reads(X).writes(churned(100)).compile())
        .isInstanceOf(TooLargeException.class);
  }
}
