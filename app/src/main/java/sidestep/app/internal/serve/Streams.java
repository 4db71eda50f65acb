package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * Server-sent events. Each client has a thread that sends it the newest message and skips the rest,
 * so one that never reads holds up nobody. When there are too many, the one that has been stuck
 * longest is dropped.
 */
final class Streams {
  static final int MOST_CLIENTS = 32;
  private static final long STUCK_NANOS = 2_000_000_000L;

  /** When each client's thread last finished a write. */
  private final Map<Thread, Long> clients = new HashMap<>();

  private byte[] message = new byte[0];
  private long count;
  private boolean over;

  synchronized boolean hasClients() {
    return !clients.isEmpty();
  }

  synchronized void publish(JsonObject state) {
    message = ("data: " + state + "\n\n").getBytes(StandardCharsets.UTF_8);
    count++;
    notifyAll();
  }

  /** Each stream ends after its next message. */
  synchronized void end() {
    over = true;
    notifyAll();
  }

  /** Returns when the client has gone, or the run is over. */
  void serve(HttpExchange exchange) throws IOException {
    long seen = admit();
    try {
      exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
      exchange.sendResponseHeaders(200, 0);
      while (true) {
        byte[] next;
        synchronized (this) {
          clients.replace(Thread.currentThread(), System.nanoTime());
          while (count == seen && !over) {
            wait();
          }
          if (count == seen) {
            return;
          }
          seen = count;
          next = message;
        }
        exchange.getResponseBody().write(next);
        exchange.getResponseBody().flush();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      leave();
    }
  }

  private synchronized long admit() {
    if (clients.size() >= MOST_CLIENTS) {
      Map.Entry<Thread, Long> stuck =
          Collections.min(clients.entrySet(), Map.Entry.comparingByValue());
      if (System.nanoTime() - stuck.getValue() < STUCK_NANOS) {
        throw new Refusal(503, MOST_CLIENTS + " clients are on the stream already; close one");
      }
      stuck.getKey().interrupt();
      clients.remove(stuck.getKey());
    }
    clients.put(Thread.currentThread(), System.nanoTime());
    return over ? count - 1 : count;
  }

  private synchronized void leave() {
    clients.remove(Thread.currentThread());
  }
}
