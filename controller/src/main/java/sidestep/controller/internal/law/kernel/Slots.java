package sidestep.controller.internal.law.kernel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import sidestep.controller.internal.law.expression.Expr;

/** Hands out numbered places for values, and reuses those that are given back. */
final class Slots {
  private final Map<Expr, Integer> taken = new HashMap<>();
  private final Deque<Integer> free = new ArrayDeque<>();
  private int count;

  int take(Expr value) {
    int slot = free.isEmpty() ? count++ : free.pop();
    taken.put(value, slot);
    return slot;
  }

  boolean holds(Expr value) {
    return taken.containsKey(value);
  }

  int of(Expr value) {
    Integer slot = taken.get(value);
    if (slot == null) {
      throw new IllegalArgumentException("the program was not given " + value);
    }
    return slot;
  }

  void release(Expr value) {
    Integer slot = taken.remove(value);
    if (slot != null) {
      free.push(slot);
    }
  }

  int count() {
    return count;
  }
}
