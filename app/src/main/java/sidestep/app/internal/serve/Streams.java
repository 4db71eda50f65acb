package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.util.IteratingCallback;
import sidestep.controller.internal.law.needle.Action;

/**
 * Server-sent events. A client is sent the newest message when it has taken the one before, so one
 * that never reads holds up nobody. When there are too many, the one that has been stuck longest is
 * dropped.
 */
final class Streams {
  static final int MOST_CLIENTS = 32;
  private static final long STUCK_NANOS = 2_000_000_000L;

  private record Message(long number, ByteBuffer bytes, boolean last) {}

  private final List<Client> clients = new CopyOnWriteArrayList<>();
  private volatile Message newest = new Message(0, ByteBuffer.allocate(0), false);

  boolean hasClients() {
    return !clients.isEmpty();
  }

  /** From one thread only. Each stream ends after the {@code last} message. */
  void publish(JsonObject state, boolean last) {
    byte[] bytes = ("data: " + state + "\n\n").getBytes(StandardCharsets.UTF_8);
    newest = new Message(newest.number() + 1, ByteBuffer.wrap(bytes), last);
    clients.forEach(Client::iterate);
  }

  synchronized void serve(Call call) {
    if (clients.size() >= MOST_CLIENTS) {
      long now = System.nanoTime();
      Client stuck =
          clients.stream()
              .max(Comparator.comparingLong(client -> now - client.wroteNanos))
              .filter(client -> now - client.wroteNanos >= STUCK_NANOS)
              .orElseThrow(
                  () ->
                      new Refusal(
                          503, MOST_CLIENTS + " clients are on the stream already; close one"));
      clients.remove(stuck);
      stuck.call.connection().close();
    }
    call.response().getHeaders().put(HttpHeader.CONTENT_TYPE, "text/event-stream");
    // While the devices start there is nothing to send. A write that is stuck still times out.
    call.request().addIdleTimeoutListener(timeout -> false);
    Client client = new Client(call);
    clients.add(client);
    client.iterate();
  }

  private final class Client extends IteratingCallback {
    private final Call call;
    private volatile long wroteNanos = System.nanoTime();
    private Message sent;

    Client(Call call) {
      this.call = call;
      // An empty write sends the head. One who comes after the end still gets the last message.
      Message before = newest;
      sent = new Message(before.last() ? -1 : before.number(), ByteBuffer.allocate(0), false);
    }

    /** Called when there is news and no write is under way, and after each write. */
    @Override
    protected Action process() {
      Message next = newest;
      if (sent.last()) {
        return Action.SUCCEEDED;
      }
      if (next.number() != sent.number()) {
        sent = next;
      } else if (call.response().isCommitted()) {
        return Action.IDLE;
      }
      call.response().write(sent.last(), sent.bytes().slice(), this);
      return Action.SCHEDULED;
    }

    @Override
    protected void onSuccess() {
      wroteNanos = System.nanoTime();
      call.keep();
    }

    @Override
    protected void onCompleteSuccess() {
      clients.remove(this);
      call.done().succeeded();
    }

    @Override
    protected void onCompleteFailure(Throwable failure) {
      clients.remove(this);
      call.done().failed(failure);
    }

    @Override
    public InvocationType getInvocationType() {
      return InvocationType.NON_BLOCKING;
    }
  }
}
