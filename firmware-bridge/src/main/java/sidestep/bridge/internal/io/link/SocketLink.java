package sidestep.bridge.internal.io.link;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import sidestep.bridge.internal.device.DeviceException;

/** A TCP connection. */
public final class SocketLink implements Link {
  private static final int CONNECT_MILLIS = 1000;
  private final String name;
  private final SocketChannel channel;
  private final ByteBuffer received = ByteBuffer.allocateDirect(1024);

  private SocketLink(String name, SocketChannel channel) {
    this.name = name;
    this.channel = channel;
  }

  /** It may wait for a second. */
  public static SocketLink open(String host, int port) {
    String name = host + ":" + port;
    try {
      SocketChannel channel = SocketChannel.open();
      try {
        channel.socket().connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
        channel.configureBlocking(false);
      } catch (IOException e) {
        channel.close();
        throw e;
      }
      return new SocketLink(name, channel);
    } catch (IOException e) {
      throw new DeviceException("nothing answers at " + name, e);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int read(byte[] buffer) {
    try {
      int count =
          channel.read(received.clear().limit(Math.min(buffer.length, received.capacity())));
      if (count < 0) {
        throw new EOFException();
      }
      received.get(0, buffer, 0, count);
      return count;
    } catch (IOException e) {
      throw new DeviceException("lost " + name, e);
    }
  }

  @Override
  public void write(byte[] bytes, int length) {
    try {
      if (channel.write(ByteBuffer.wrap(bytes, 0, length)) < length) {
        throw new IOException("its buffer is full");
      }
    } catch (IOException e) {
      throw new DeviceException("lost " + name, e);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
