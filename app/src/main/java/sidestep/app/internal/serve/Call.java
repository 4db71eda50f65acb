package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Promise;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.store.disk.StoreException;

/** One request and its answer. No method waits for the client. */
record Call(Request request, Response response, Callback done) {
  private static final int LARGEST_BODY = 4096;
  private static final int LARGEST_LIST = 256 * 1024;

  Call {
    response
        .getHeaders()
        .put("Cache-Control", "no-store")
        .put("X-Content-Type-Options", "nosniff")
        .put(
            "Content-Security-Policy",
            "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'");
  }

  EndPoint connection() {
    return request.getConnectionMetaData().getConnection().getEndPoint();
  }

  /** Marks the connection as one in use, which idle ones make way before. */
  void keep() {
    if (request.getConnectionMetaData().getConnector() instanceof BoundedConnector connector) {
      connector.served(connection());
    }
  }

  CompletableFuture<JsonObject> body() {
    return body(LARGEST_BODY);
  }

  /** For a route or a polygon, which may have thousands of points. */
  CompletableFuture<JsonObject> longBody() {
    return isBodiless() ? CompletableFuture.completedFuture(new JsonObject()) : body(LARGEST_LIST);
  }

  private CompletableFuture<JsonObject> body(int largest) {
    CompletableFuture<byte[]> bytes = new CompletableFuture<>();
    Content.Source.asByteArrayAsync(request, largest, Promise.Invocable.toPromise(bytes));
    return bytes
        .exceptionally(
            failure -> {
              throw Math.max(request.getLength(), Request.getContentBytesRead(request)) > largest
                  ? new Refusal(413, "the body is over " + largest + " bytes")
                  : new Refusal(400, "the body did not arrive whole; send it again");
            })
        .thenApply(Call::parse);
  }

  /** Such a request asks for the defaults. */
  private boolean isBodiless() {
    return request.getLength() <= 0 && !request.getHeaders().contains(HttpHeader.TRANSFER_ENCODING);
  }

  private static JsonObject parse(byte[] body) {
    return Json.parse(new String(body, StandardCharsets.UTF_8))
        .orElseThrow(
            () ->
                new Refusal(
                    400, "the body is not a JSON object; send one such as {\"x\": 1, \"y\": 0}"));
  }

  void answer(CompletableFuture<JsonObject> json) {
    answerWith(json.thenApply(each -> (each + "\n").getBytes(StandardCharsets.UTF_8)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Either ending goes to the client.
  void answerWith(CompletableFuture<byte[]> json) {
    json.thenAccept(bytes -> send("application/json", bytes))
        .exceptionally(
            failure -> {
              refuse(failure);
              return null;
            });
  }

  void send(JsonObject json) {
    send("application/json", (json + "\n").getBytes(StandardCharsets.UTF_8));
  }

  void send(String type, byte[] text) {
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, type + "; charset=utf-8");
    response.write(true, ByteBuffer.wrap(text), done);
  }

  /**
   * Refusals have no rate limit, so each ends its connection. Otherwise a client could queue up
   * thousands of them ahead of a stop.
   */
  void refuse(Throwable failure) {
    Throwable why =
        failure instanceof CompletionException
            ? Objects.requireNonNullElse(failure.getCause(), failure)
            : failure;
    int status = statusOf(why);
    response.setStatus(status);
    response.getHeaders().put(HttpHeader.CONNECTION, "close");
    JsonObject answer =
        Json.object(
            "error", status != 500 ? Refusal.wordsFor(why) : "Sidestep itself failed: " + why);
    if (why instanceof StoreException failed) {
      failed.taken().ifPresent(name -> answer.addProperty("taken", name));
    }
    send(answer);
  }

  private static int statusOf(Throwable why) {
    if (why instanceof StoreException failed) {
      return switch (failed.kind()) {
        case MISSING -> 404;
        case CONFLICT -> 409;
        case UNWRITABLE -> 507;
      };
    }
    return why instanceof Refusal refusal ? refusal.status : why instanceof BadInput ? 400 : 500;
  }
}
