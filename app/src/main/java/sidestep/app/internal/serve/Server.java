package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import sidestep.app.internal.job.Jobs;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.serve.Router.RateLimiter;
import sidestep.app.internal.settings.Resource;
import sidestep.app.internal.store.Store;
import sidestep.bridge.internal.device.Exchange;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.planner.Route;

/** The page and the HTTP API of a run. The control thread shares only a {@link Mailbox} with it. */
public final class Server implements AutoCloseable {
  /** How long the last state is on offer after the run. */
  private static final long LINGER_NANOS = 1_000_000_000;

  private static final long STREAM_NANOS = 45_000_000;
  private static final long DRAFT_NANOS = 2_000_000_000;

  /** How long the end of a run waits for a disk that may have hung. */
  private static final long LAST_WRITE_SECONDS = 10;

  /** A rate for what every open page asks for, which is enough for some dozens of them. */
  private static final double PAGES = 1000;

  private static final Map<String, String> FILES = Scene.pageFiles();

  /** A route's rate that is no limit. What slows the robot is never refused as too often. */
  private static final double ANY = Double.POSITIVE_INFINITY;

  /** So many requests may wait for a disk that has hung. */
  private static final int MOST_AWAITING_DISK = 32;

  // A stop or a hand command is carried out on the thread that read it. Whatever waits for a lock
  // or takes long is handed to one of these.
  private final ExecutorService worker = thread("sidestep-api", Integer.MAX_VALUE);
  private final ExecutorService planner = thread("sidestep-goals", Integer.MAX_VALUE);
  private final ExecutorService painter = thread("sidestep-layers", Integer.MAX_VALUE);
  private final ExecutorService disk = thread("sidestep-store", MOST_AWAITING_DISK);

  private final Streams streams = new Streams();
  private final TickWaits waits = new TickWaits();
  private final Router router;
  private final Mailbox mailbox;
  private final Telemetry telemetry;
  private final Api api;
  private final ModeRoutes modes;

  private final StoreRoutes saving;
  private final WorkRoutes work;
  private final Jobs jobs;
  private final Store store;

  private final InetAddress host;
  private final Listener listener;
  private final AtomicBoolean drafting = new AtomicBoolean();
  private final String started = Instant.now().toString();
  private final IntSupplier closures;

  private int tendedClosures;
  private long draftedNanos = System.nanoTime();
  private long publishedNanos = System.nanoTime();

  public Server(Address address, Served run) {
    router = new Router(new Access(address.token()), FILES.keySet());
    mailbox = run.dispatcher().mailbox();
    telemetry = new Telemetry(run, mailbox);
    if (run.scenario().safety().waits()) {
      run.latch().allowRearming();
    }
    store = run.store();
    // Finding itself on a map counts as one, since it says which zones hold.
    closures =
        () -> run.scanResults().map(each -> each.closures() + Long.signum(each.scans())).orElse(0);

    api = new Api(run, telemetry, waits);
    modes = new ModeRoutes(run, mailbox, telemetry, waits, api);
    saving = new StoreRoutes(run, telemetry);
    jobs = run.jobs();
    work = new WorkRoutes(run, api, waits, saving, telemetry::isPlaced);
    addViews(run);
    addOrders(new PoseRoute(run, mailbox, telemetry, waits));
    addStore();
    host = address.socket().getAddress();
    listener = new Listener(address.socket(), router::handle);
  }

  private void addViews(Served run) {
    RateLimiter files = new RateLimiter(PAGES);
    FILES.forEach((path, name) -> router.add("GET", path, files, file(name)));
    RateLimiter loads = new RateLimiter(100);
    JsonObject world = Scene.of(run);
    modes.describe(world);
    world.addProperty("started", started);
    world.addProperty("saves_map", run.scanResults().isPresent());
    work.describe(world);
    router.add("GET", "/api/world", loads, fixed("application/json", world.toString()));
    router.add("GET", "/api/stream", loads, streams::serve);
    BiConsumer<String, Supplier<byte[]>> written =
        (name, json) ->
            router.add(
                "GET",
                "/api/" + name,
                new RateLimiter(100),
                call -> call.answerWith(CompletableFuture.supplyAsync(json, painter)));
    written.accept("openapi.json", OpenApi::json);
    telemetry.layers().forEach((name, json) -> written.accept("layers/" + name, json));
    router.json("GET", "state", PAGES, call -> CompletableFuture.supplyAsync(this::state, worker));
  }

  private void addOrders(PoseRoute poses) {
    router.json(
        "POST",
        "goal",
        20,
        call ->
            api.whenReady(
                call.body(), (body, turn) -> api.inTurn(turn, () -> api.goal(body, planner))));
    work.orders(planner)
        .forEach(
            (name, order) ->
                router.json("POST", name, 20, call -> api.whenReady(call.longBody(), order)));
    router.json("POST", "pose", 100, call -> call.body().thenComposeAsync(poses::answer, worker));
    router.json(
        "POST",
        "set-pose",
        20,
        call ->
            call.body()
                .thenComposeAsync(
                    body -> {
                      JsonObject pose = api.located(body);
                      // A place's depth is left to the depth sensor.
                      if (body.has("place")) {
                        pose.remove("z");
                      }
                      return poses.place(pose, api::overtake);
                    },
                    disk));
    router.json(
        "POST",
        "drive",
        100,
        call ->
            call.body().thenApply(body -> modes.drive(body, call.request().getBeginNanoTime())));
    router.json("POST", "cancel", ANY, call -> api.cancel(worker));
    router.json("POST", "pause", ANY, call -> modes.pause());
    router.json("POST", "resume", 20, call -> modes.resume());
    router.json("POST", "clear-bumps", 20, call -> modes.clearBumps());
    router.json("POST", "rearm", 20, call -> modes.rearm());
    router.add("POST", "/api/stop", new RateLimiter(ANY), call -> call.send(modes.stop()));
    router.add("POST", "/api/shutdown", new RateLimiter(ANY), call -> call.send(modes.shutDown()));
  }

  private void addStore() {
    List.of(saving.lists(), work.lists())
        .forEach(
            lists ->
                lists.forEach(
                    (name, list) ->
                        router.json(
                            "GET", name, 20, call -> CompletableFuture.supplyAsync(list, disk))));
    List.of(saving.changes(), work.changes()).forEach(changes -> changes.forEach(this::addChange));
    Map.<String, Supplier<JsonObject>>of(
            "recording/start", saving::startRecording,
            "recording/discard", saving::discardRecording)
        .forEach(
            (name, action) ->
                router.json(
                    "POST",
                    name,
                    5,
                    call -> api.started().thenApplyAsync(begun -> action.get(), disk)));
  }

  private void addChange(String name, UnaryOperator<JsonObject> action) {
    BiFunction<JsonObject, Boolean, JsonObject> change =
        (body, begun) -> {
          JsonObject answer = action.apply(body);
          jobs.refresh();
          return answer;
        };
    router.json(
        "POST",
        name,
        5,
        call ->
            (Set.of("zones", "rounds").contains(name) ? call.longBody() : call.body())
                .thenCombineAsync(api.started(), change, disk));
  }

  private JsonObject state() {
    JsonObject state = saving.addTo(telemetry.json());
    state.addProperty("started", started);
    return state;
  }

  /** From now on the state has what these devices say of the battery and of hazards. */
  public void watch(List<Exchange> devices, Supplier<Optional<String>> obstruction) {
    api.awaitsDevice = false;
    telemetry.watch(devices, obstruction);
  }

  /**
   * Until the next {@link #watch}, the state says why a device cannot be opened, and orders wait.
   */
  public void awaitDevice(String why) {
    api.awaitsDevice = true;
    telemetry.watch(List.of(), () -> Optional.of("it is waiting for a device: " + why));
  }

  public String url() {
    String name = host.isAnyLocalAddress() ? "localhost" : host.getHostAddress();
    return "http://" + (name.contains(":") ? "[" + name + "]" : name) + ":" + listener.port() + "/";
  }

  /** Takes the run's rows and routes. Not for the control thread. */
  public Recorder recorder() {
    return new Recorder() {
      @Override
      public void append(double[] row) {
        show(row);
      }

      @Override
      public void route(Route route) {
        telemetry.take(route);
      }
    };
  }

  private void show(double[] row) {
    telemetry.take(row);
    api.take(row);
    modes.noteDisarming();
    saving.take(row);
    waits.check();
    tendStore();
    if (System.nanoTime() - publishedNanos > STREAM_NANOS && streams.hasClients()) {
      publishedNanos = System.nanoTime();
      streams.publish(state(), false);
    }
  }

  /** What fails is tried again, and saving says what is wrong. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void tendStore() {
    int closed = closures.getAsInt();
    boolean bent = closed != tendedClosures;
    if ((bent || System.nanoTime() - draftedNanos > DRAFT_NANOS) && !drafting.getAndSet(true)) {
      draftedNanos = System.nanoTime();
      tendedClosures = closed;
      CompletableFuture.completedFuture(store)
          .thenAcceptAsync(Store::tend, disk)
          .thenRun(jobs::refresh)
          .thenCompose(
              tended ->
                  bent
                      ? api.followPlace(planner)
                      : CompletableFuture.completedFuture(new JsonObject()))
          .whenComplete((unused, failure) -> drafting.set(false));
    }
  }

  /**
   * Saves the map that is kept and any drive that is being recorded, once all other saving is done.
   */
  public CompletableFuture<Optional<Path>> keepRecording() {
    return CompletableFuture.completedFuture(store)
        .thenApplyAsync(Store::close, disk)
        .orTimeout(LAST_WRITE_SECONDS, TimeUnit.SECONDS);
  }

  /** Tells the clients how the run ended, and gives them a moment to hear it. */
  public void finish(Result result) {
    telemetry.end(result);
    waits.end();
    streams.publish(state(), true);
    Clock.REAL.waitUntil(System.nanoTime() + LINGER_NANOS);
  }

  private static Consumer<Call> file(String name) {
    String ending = name.substring(name.indexOf('.') + 1);
    return fixed(
        "text/" + (ending.equals("js") ? "javascript" : ending), Resource.text(Server.class, name));
  }

  /** All clients share the one copy. */
  private static Consumer<Call> fixed(String type, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return call -> call.send(type, bytes);
  }

  private static ExecutorService thread(String name, int mostWaiting) {
    return new ThreadPoolExecutor(
        1,
        1,
        0,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(mostWaiting),
        task -> {
          Thread thread = new Thread(task, name);
          thread.setDaemon(true);
          return thread;
        },
        (task, executor) -> {
          throw new Refusal(503, "too many requests are waiting; try again");
        });
  }

  @Override
  public void close() {
    listener.close();
    worker.shutdownNow();
    planner.shutdownNow();
    painter.shutdownNow();
    disk.shutdown();
  }
}
