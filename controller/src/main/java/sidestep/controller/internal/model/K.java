package sidestep.controller.internal.model;

public class K {
  static final java.util.Map<String, Double> M = new java.util.concurrent.ConcurrentHashMap<>();

  public static double k(String n, double d) {
    Double v = M.get(n + d);
    if (v == null) {
      v = Double.parseDouble(System.getProperty(n, "" + d));
      M.put(n + d, v);
    }
    return v;
  }
}
