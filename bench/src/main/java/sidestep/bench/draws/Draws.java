package sidestep.bench.draws;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.SplittableRandom;

/** Seeded draws, rounded to four digits so that the files made of them are easy to read. */
public final class Draws {
  private static final MathContext DIGITS = new MathContext(4);

  private final SplittableRandom random;

  public Draws(long seed) {
    random = new SplittableRandom(seed);
  }

  public static double rounded(double value) {
    return BigDecimal.valueOf(value).round(DIGITS).doubleValue();
  }

  public double uniform(double low, double high) {
    return rounded(low + (high - low) * random.nextDouble());
  }

  /** Each factor of ten in the range is as likely as any other. */
  public double logUniform(double low, double high) {
    return rounded(low * Math.pow(high / low, random.nextDouble()));
  }

  public boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  public <T> T among(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
