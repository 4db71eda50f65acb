package sidestep.app.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.store.disk.Claim;
import sidestep.app.internal.store.disk.DurableFile;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.app.internal.store.disk.StoreException.Kind;

/**
 * The drive that is being recorded. A draft of it is kept on the disk, since a robot is often just
 * switched off. One thread at a time, except for {@link #track}.
 */
public final class Recording {
  private static final String DRAFT = ".recording-";

  private final Shelf paths;
  private final Trash trash;
  private final Path draft;
  private volatile @Nullable Track track;
  private double draftedLength;
  private Optional<Claim> claim = Optional.empty();

  Recording(Shelf paths, Trash trash) {
    this.paths = paths;
    this.trash = trash;
    draft = paths.folder().resolve(DRAFT + UUID.randomUUID() + ".csv");
  }

  /** Any thread. */
  public Optional<Track> track() {
    return Optional.ofNullable(track);
  }

  /** One that was under way goes to the trash. */
  public Optional<Trash.Entry> start(Track fresh) {
    Optional<Trash.Entry> trashed = discard();
    track = fresh;
    return trashed;
  }

  public Optional<Trash.Entry> discard() {
    Optional<Trash.Entry> trashed =
        driven()
            .map(
                each -> {
                  String name = paths.freshName();
                  Path file = paths.fileFor(name);
                  DurableFile.write(file, each.csv());
                  return trash.keepFiles(
                      Trash.Kind.PATH, name, file, List.of(file), () -> DurableFile.delete(file));
                });
    end();
    return trashed;
  }

  /** If it cannot be saved, the recording goes on. */
  public Change save(String name, boolean replace) {
    Track done =
        driven()
            .orElseThrow(
                () ->
                    new StoreException(
                        Kind.CONFLICT,
                        "nothing has been recorded; start a recording, and then drive"));
    Change change = paths.save(name, replace, file -> DurableFile.write(file, done.csv()));
    end();
    return change;
  }

  /** Brings the draft up to date. */
  public void draft() {
    Optional<Track> longer = driven().filter(each -> each.length() > draftedLength);
    if (longer.isPresent()) {
      double length = longer.get().length();
      claim = claim.or(() -> Claim.on(draft));
      DurableFile.write(draft, longer.get().csv());
      draftedLength = length;
    }
  }

  /** Saves one that is under way as the run ends, however many paths there are. */
  public Optional<Path> keep() {
    Optional<Path> file = driven().map(unused -> paths.fileFor(paths.freshName()));
    file.ifPresent(each -> DurableFile.write(each, driven().orElseThrow().csv()));
    end();
    return file;
  }

  /** Saves the drafts that earlier runs have left. Those of live runs stay. */
  List<Path> recover() {
    List<Path> files = new ArrayList<>();
    for (String name : DurableFile.list(paths.folder())) {
      Path left = paths.folder().resolve(name);
      Optional<Claim> ours =
          name.startsWith(DRAFT) && name.endsWith(".csv") ? Claim.on(left) : Optional.empty();
      try {
        // Its run may have ended properly since the folder was listed.
        if (ours.isPresent() && Files.exists(left)) {
          Path file = paths.fileFor(paths.freshName());
          DurableFile.move(left, file);
          files.add(file);
        }
      } finally {
        ours.ifPresent(Claim::release);
      }
    }
    return files;
  }

  private Optional<Track> driven() {
    return track().filter(each -> each.points() >= 2);
  }

  private void end() {
    track = null;
    if (draftedLength > 0) {
      draftedLength = 0;
      DurableFile.delete(draft);
    }
    Optional<Claim> held = claim;
    claim = Optional.empty();
    held.ifPresent(Claim::release);
  }
}
