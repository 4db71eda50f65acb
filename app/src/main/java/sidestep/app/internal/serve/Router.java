package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.Request;
import sidestep.app.internal.settings.Value;

/** Hands each request to its route, unless the caller may not ask, or asks too often. */
final class Router {
  private record Route(RateLimiter limiter, Consumer<Call> action) {}

  /** By path, and then by method. */
  private final Map<String, Map<String, Route>> routes = new TreeMap<>();

  private final Access gate;
  private final Set<String> pageFiles;

  /** The paths of the {@code pageFiles} need no token. */
  Router(Access gate, Set<String> pageFiles) {
    this.gate = gate;
    this.pageFiles = pageFiles;
  }

  /** Adds a route under /api/ that answers in JSON, and has a rate of its own. */
  void json(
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

  void add(String method, String path, RateLimiter limiter, Consumer<Call> action) {
    routes.computeIfAbsent(path, unused -> new TreeMap<>()).put(method, new Route(limiter, action));
  }

  void handle(Call call) {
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
    if (!pageFiles.contains(path)) {
      gate.checkCaller(request.getHeaders());
    }
    Map<String, Route> methods = routes.get(path);
    if (methods == null) {
      throw new Refusal(
          404,
          routes.keySet().stream()
              .filter(each -> !pageFiles.contains(each))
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

  /**
   * A token bucket that bounds how often something is asked, and allows a second's worth at once.
   */
  static final class RateLimiter {
    private final double perSecond;
    private double tokens;
    private long lastNanos = System.nanoTime();

    RateLimiter(double perSecond) {
      this.perSecond = perSecond;
      tokens = perSecond;
    }

    /** An infinite rate takes no lock. */
    private void acquire() {
      if (Double.isFinite(perSecond)) {
        takeToken();
      }
    }

    private synchronized void takeToken() {
      long now = System.nanoTime();
      tokens = Math.min(perSecond, tokens + perSecond * (now - lastNanos) / 1e9);
      lastNanos = now;
      if (tokens < 1) {
        throw new Refusal(
            429,
            "too many requests; send at most " + Value.plain(perSecond) + " of these a second");
      }
      tokens--;
    }
  }
}
