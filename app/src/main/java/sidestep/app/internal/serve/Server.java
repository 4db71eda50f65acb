package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.jetty.server.Request;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.settings.Resource;
import sidestep.controller.internal.navigation.Result;

/** The page and the HTTP API of a run. The control thread shares only a {@link Mailbox} with it. */
public final class Server implements AutoCloseable {
  /** How long the last state is on offer after the run. */
  private static final long LINGER_NANOS = 1_000_000_000;

  private static final long STREAM_NANOS = 45_000_000;
  private static final Map<String, String> FILES = Scene.pageFiles();

  /** A stop or a cancel has no allowance: it is never refused for coming too often. */
  private record Route(String method, Optional<Allowance> allowance, Consumer<Call> action) {}

  // A stop is carried out on the thread that read it. Whatever takes a lock or takes long is handed
  // to one of these.
  private final ExecutorService worker = thread("sidestep-api");
  private final ExecutorService planner = thread("sidestep-goals");

  private final Map<String, Route> routes = new HashMap<>();
  private final Streams streams = new Streams();
  private final TickWaits waits = new TickWaits();
  private final Access gate;
  private final Mailbox mailbox;
  private final Telemetry telemetry;
  private final Api api;
  private final InetAddress host;
  private final Listener listener;
  private long publishedNanos = System.nanoTime();

  public Server(Address address, Served run) {
    gate = new Access(address.token());
    mailbox = new Mailbox(run.scenario().robot());
    telemetry = new Telemetry(run, mailbox);
    api = new Api(run, mailbox, telemetry, waits);
    PoseRoute poses = new PoseRoute(run, mailbox, telemetry, waits);
    Optional<Allowance> loads = Optional.of(new Allowance(100));
    FILES.forEach((path, name) -> routes.put(path, new Route("GET", loads, file(name))));
    String world = Scene.of(run).toString();
    routes.put("/api/world", new Route("GET", loads, fixed("application/json", world)));
    telemetry
        .layers()
        .forEach(
            (name, json) ->
                routes.put(
                    "/api/layers/" + name,
                    new Route(
                        "GET",
                        loads,
                        call -> call.answerWith(CompletableFuture.supplyAsync(json, worker)))));
    routes.put("/api/stream", new Route("GET", loads, streams::serve));
    json(
        "GET",
        "state",
        Optional.of(new Allowance(200)),
        call -> CompletableFuture.supplyAsync(telemetry::json, worker));
    json(
        "POST",
        "goal",
        Optional.of(new Allowance(20)),
        call -> call.body().thenCompose(body -> api.goal(body, planner)));
    json(
        "POST",
        "pose",
        Optional.of(new Allowance(100)),
        call -> call.body().thenComposeAsync(poses::answer, worker));
    json("POST", "cancel", Optional.empty(), call -> api.cancel(worker));
    routes.put("/api/stop", new Route("POST", Optional.empty(), call -> call.send(api.stop())));
    host = address.socket().getAddress();
    listener = new Listener(address.socket(), this::handle);
  }

  private void json(
      String method,
      String name,
      Optional<Allowance> allowance,
      Function<Call, CompletableFuture<JsonObject>> answer) {
    routes.put(
        "/api/" + name, new Route(method, allowance, call -> call.answer(answer.apply(call))));
  }

  public String url() {
    String name = host.isAnyLocalAddress() ? "localhost" : host.getHostAddress();
    return "http://" + (name.contains(":") ? "[" + name + "]" : name) + ":" + listener.port() + "/";
  }

  public Operator operator() {
    return mailbox;
  }

  /** Takes the run's rows and routes. Not for the control thread. */
  public Recorder recorder() {
    return new Recorder() {
      @Override
      public void append(double[] row) {
        show(row);
      }

      @Override
      public void route(sidestep.controller.internal.route.Route route) {
        telemetry.take(route);
      }
    };
  }

  private void show(double[] row) {
    telemetry.take(row);
    api.take(row);
    waits.check();
    if (System.nanoTime() - publishedNanos > STREAM_NANOS && streams.hasClients()) {
      publishedNanos = System.nanoTime();
      streams.publish(telemetry.json(), false);
    }
  }

  /** Tells the clients how the run ended, and gives them a moment to hear it. */
  public void finish(Result result) {
    telemetry.end(result);
    waits.end();
    streams.publish(telemetry.json(), true);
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
    Route route = routes.get(path);
    if (route == null) {
      throw new Refusal(
          404,
          "no such route; under /api/ there are world, state, stream, goal, cancel, stop and pose");
    }
    if (!route.method().equals(request.getMethod())) {
      call.response().getHeaders().put("Allow", route.method());
      throw new Refusal(405, "use " + route.method() + " for " + path);
    }
    route.allowance().ifPresent(Allowance::spend);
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

  private static ExecutorService thread(String name) {
    return Executors.newSingleThreadExecutor(
        task -> {
          Thread thread = new Thread(task, name);
          thread.setDaemon(true);
          return thread;
        });
  }

  @Override
  public void close() {
    listener.close();
    worker.shutdownNow();
    planner.shutdownNow();
  }
}
