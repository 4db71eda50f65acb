package sidestep.bench.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.loop.Laws;
import sidestep.app.internal.loop.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bench.example.Checkout;

/** Seeded faults at random moments, on every example robot in turn. */
final class Campaign {
  private static final List<String> WHEELED =
      List.of("goal={x=3, y=2.5}", "safety.min_battery=10 V");
  private static final List<String> AFLOAT =
      List.of("goal={x=6, y=5}", "safety.leak_pin=" + Trial.LEAK_PIN, "drive.arm_time=1.6");

  /** One kind of fault on one robot. */
  record Pairing(Trial.Subject subject, Fault fault) {}

  record Case(Pairing pairing, int index, Trial.Verdict verdict) {}

  private final List<Pairing> pairings = new ArrayList<>();

  Campaign() {
    add("roomba", WHEELED);
    add("roboclaw", WHEELED);
    add("arduino", WHEELED.subList(0, 1));
    add("h-bridge", WHEELED.subList(0, 1), "imu.type=mpu6050");
    add("submarine", AFLOAT, "safety.max_depth=5");
    add("boat", AFLOAT);
  }

  static Trial.Subject subject(String name, List<String> overrides) {
    Scenario scenario = Scenario.load(List.of(Checkout.example(name + ".toml")), overrides);
    Laws laws = Laws.of(scenario);
    return new Trial.Subject(name, scenario, Mission.of(scenario, laws), laws);
  }

  private void add(String name, List<String> kind, String... own) {
    Trial.Subject subject =
        subject(
            name,
            Stream.of(
                    kind,
                    List.of(own),
                    List.of("safety.stop_pin=" + Trial.STOP_PIN, "safety.fence.x=[-20, 20]"))
                .flatMap(List::stream)
                .toList());
    Fault.ALL.stream()
        .filter(fault -> name.matches(fault.robots()))
        .forEach(fault -> pairings.add(new Pairing(subject, fault)));
  }

  int pairings() {
    return pairings.size();
  }

  /** Trial i is the same whatever the count. */
  List<Case> run(int count, long seed) {
    long[] seeds = new SplittableRandom(seed).longs(count).toArray();
    return IntStream.range(0, count)
        .parallel()
        .mapToObj(
            i -> {
              Pairing pairing = pairings.get(i % pairings.size());
              return new Case(
                  pairing,
                  i,
                  new Trial(pairing.subject(), new Random(seeds[i])).run(pairing.fault()));
            })
        .toList();
  }

  static List<String> failures(List<Case> outcomes) {
    return outcomes.stream()
        .flatMap(
            each ->
                each
                    .verdict()
                    .failure()
                    .map(
                        why ->
                            "trial "
                                + each.index()
                                + ", "
                                + each.pairing().subject().name()
                                + ", "
                                + each.pairing().fault().name()
                                + ": "
                                + why)
                    .stream())
        .toList();
  }
}
