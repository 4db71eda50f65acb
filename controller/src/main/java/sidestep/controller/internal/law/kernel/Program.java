package sidestep.controller.internal.law.kernel;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;

/** Says what a kernel reads, writes and returns. An array that is written must not be read. */
public final class Program {
  static final int SCALARS = 2;
  static final int ARRAYS = 5;

  /** An element of one of the kernel's arrays. */
  record Cell(int array, int index) {}

  private final String name;
  private final List<Expr> scalars = new ArrayList<>();
  private final Map<Expr, Cell> sources = new HashMap<>();
  private final Map<Cell, Expr> targets = new LinkedHashMap<>();
  private List<Expr> first = List.of();
  private int arrays;
  private Expr result = Expr.ZERO;

  /** The name shows in profiles. */
  public Program(String name) {
    this.name = name;
  }

  /** The next scalar argument is this variable. */
  public Program scalar(Expr variable) {
    scalars.add(variable);
    return this;
  }

  /** The next array argument holds these variables. */
  public Program reads(List<Expr> variables) {
    for (int i = 0; i < variables.size(); i++) {
      sources.put(variables.get(i), new Cell(arrays, i));
    }
    arrays++;
    return this;
  }

  /** The next array argument receives these values. */
  public Program writes(List<Expr> values) {
    for (int i = 0; i < values.size(); i++) {
      targets.put(new Cell(arrays, i), values.get(i));
    }
    arrays++;
    return this;
  }

  /**
   * Works out those of these values that the arrays need before any other, in this order. The
   * results are the same, but a good order keeps fewer values alive at a time.
   */
  public Program startsWith(List<Expr> values) {
    first = values;
    return this;
  }

  public Program returns(Expr value) {
    result = value;
    return this;
  }

  /** Generates the code once; the supplier then makes an instance for each thread that asks. */
  public Supplier<Kernel> compile() {
    if (scalars.size() > SCALARS || arrays > ARRAYS) {
      throw new IllegalStateException(name + " has more arguments than a kernel takes");
    }
    Emitter emitter = new Emitter(name, scalars, sources, new Listing(first, targets, result));
    byte[] code = emitter.emit();
    Consumer<Workspace> preparation = emitter.preparation();
    try {
      Class<? extends Workspace> type =
          MethodHandles.lookup()
              .defineHiddenClass(code, true)
              .lookupClass()
              .asSubclass(Workspace.class);
      return () -> instantiate(type, preparation);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("cannot load the kernel " + name, e);
    }
  }

  private static Kernel instantiate(
      Class<? extends Workspace> type, Consumer<Workspace> preparation) {
    try {
      Workspace kernel = type.getConstructor().newInstance();
      preparation.accept(kernel);
      return kernel;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot create " + type, e);
    }
  }
}
