package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.Request;
import sidestep.app.internal.job.Jobs;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.settings.Resource;
import sidestep.app.internal.store.Store;
import sidestep.bridge.internal.device.Exchange;
import sidestep.controller.internal.navigation.navigator.Result;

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

  private record Route(RateLimiter limiter, Consumer<Call> action) {}

  // A stop or a hand command is carried out on the thread that read it. Whatever waits for a lock
  // or takes long is handed to one of these.
  private final ExecutorService worker = thread("sidestep-api", Integer.MAX_VALUE);
  private final ExecutorService planner = thread("sidestep-goals", Integer.MAX_VALUE);
  private final ExecutorService painter = thread("sidestep-layers", Integer.MAX_VALUE);
  private final ExecutorService disk = thread("sidestep-store", MOST_AWAITING_DISK);

  /** By path, and then by method. */
  private final Map<String, Map<String, Route>> routes = new TreeMap<>();

  private final Streams streams = new Streams();
  private final TickWaits waits = new TickWaits();
  private final Access gate;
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
    gate = new Access(address.token());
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
    listener = new Listener(address.socket(), this::handle);
  }

  private void addViews(Served run) {
    RateLimiter files = new RateLimiter(PAGES);
    FILES.forEach((path, name) -> add("GET", path, files, file(name)));
    RateLimiter loads = new RateLimiter(100);
    JsonObject world = Scene.of(run);
    modes.describe(world);
    world.addProperty("started", started);
    world.addProperty("saves_map", run.scanResults().isPresent());
    work.describe(world);
    add("GET", "/api/world", loads, fixed("application/json", world.toString()));
    add("GET", "/api/stream", loads, streams::serve);
    BiConsumer<String, Supplier<byte[]>> written =
        (name, json) ->
            add(
                "GET",
                "/api/" + name,
                new RateLimiter(100),
                call -> call.answerWith(CompletableFuture.supplyAsync(json, painter)));
    written.accept("openapi.json", OpenApi::json);
    telemetry.layers().forEach((name, json) -> written.accept("layers/" + name, json));
    json("GET", "state", PAGES, call -> CompletableFuture.supplyAsync(this::state, worker));
  }

  private void addOrders(PoseRoute poses) {
    json(
        "POST",
        "goal",
        20,
        call ->
            api.whenReady(
                call.body(), (body, turn) -> api.inTurn(turn, () -> api.goal(body, planner))));
    work.orders(planner)
        .forEach(
            (name, order) -> json("POST", name, 20, call -> api.whenReady(call.longBody(), order)));
    json("POST", "pose", 100, call -> call.body().thenComposeAsync(poses::answer, worker));
    json(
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
    json(
        "POST",
        "drive",
        100,
        call ->
            call.body().thenApply(body -> modes.drive(body, call.request().getBeginNanoTime())));
    json("POST", "cancel", ANY, call -> api.cancel(worker));
    json("POST", "pause", ANY, call -> modes.pause());
    json("POST", "resume", 20, call -> modes.resume());
    json("POST", "clear-bumps", 20, call -> modes.clearBumps());
    json("POST", "rearm", 20, call -> modes.rearm());
    add("POST", "/api/stop", new RateLimiter(ANY), call -> call.send(modes.stop()));
    add("POST", "/api/shutdown", new RateLimiter(ANY), call -> call.send(modes.shutDown()));
  }

  private void addStore() {
    List.of(saving.lists(), work.lists())
        .forEach(
            lists ->
                lists.forEach(
                    (name, list) ->
                        json("GET", name, 20, call -> CompletableFuture.supplyAsync(list, disk))));
    List.of(saving.changes(), work.changes()).forEach(changes -> changes.forEach(this::addChange));
    Map.<String, Supplier<JsonObject>>of(
            "recording/start", saving::startRecording,
            "recording/discard", saving::discardRecording)
        .forEach(
            (name, action) ->
                json(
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
    json(
        "POST",
        name,
        5,
        call ->
            (Set.of("zones", "rounds").contains(name) ? call.longBody() : call.body())
                .thenCombineAsync(api.started(), change, disk));
  }

  private void json(
      String method,
      String name,
      double perSecond,
      Function<Call, CompletableFuture<JsonObject>> answer) {
    add(
        method,
        "/api/" + name,
        new RateLimiter(perSecond),
        call -> call.answer(answer.apply(call)));
  }

  private void add(String method, String path, RateLimiter limiter, Consumer<Call> action) {
    routes.computeIfAbsent(path, unused -> new TreeMap<>()).put(method, new Route(limiter, action));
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
      public void route(sidestep.controller.internal.navigation.planner.Route route) {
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

  private void handle(Call call) {
    try {
      Route route = route(call);
      call.keep();
      route.action().accept(call);
    } catch (RuntimeException e) {
      call.refuse(e);
    }
  }

  private Route route(Call call) {
    Request request = call.request();
    gate.checkSite(request.getHeaders());
    String path = Objects.toString(request.getHttpURI().getDecodedPath(), "");
    // The page's own files say nothing of the robot, and it is they that ask for the token.
    if (!FILES.containsKey(path)) {
      gate.checkCaller(request.getHeaders());
    }
    Map<String, Route> methods = routes.get(path);
    if (methods == null) {
      throw new Refusal(
          404,
          routes.keySet().stream()
              .filter(each -> !FILES.containsKey(each))
              .map(each -> each.substring("/api/".length()))
              .collect(Collectors.joining(", ", "no such route; under /api/ there are ", "")));
    }
    Route route = methods.get(request.getMethod());
    if (route == null) {
      call.response().getHeaders().put("Allow", String.join(", ", methods.keySet()));
      throw new Refusal(405, "use " + String.join(" or ", methods.keySet()) + " for " + path);
    }
    route.limiter().acquire();
    return route;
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
