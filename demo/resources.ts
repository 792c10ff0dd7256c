// A diamond: the shared ancestor is constructed once, first, and destroyed once, last.
import { contract, type Extend } from 'class-contract';
import { attempt } from './attempt.ts';

type FileShape = { public: Disposable & { readonly path: string }; args: [path: string] };

const File = contract<FileShape>('File', ({ attr, ctor, dtor }) => {
  attr('path', '').readable();
  ctor().impl((self, path) => {
    self.path = path;
    console.log(`    open ${path}`);
  });
  dtor().impl((self) => console.log(`    close ${self.path}`));
});

const Locked = contract<FileShape>('Locked', ({ ctor, dtor, inherits }) => {
  inherits(File);
  ctor().impl(() => console.log('    lock'));
  dtor().impl(() => console.log('    unlock'));
});

const Buffered = contract<FileShape>('Buffered', ({ ctor, dtor, inherits }) => {
  inherits(File);
  ctor()
    .post((self) => !self.path.startsWith('/dev/'))
    .failmsg('a device cannot be buffered')
    .impl(() => console.log('    make a buffer'));
  dtor().impl(() => console.log('    flush the buffer'));
});

type JournalShape = Extend<FileShape, { public: { write(line: string): void } }>;

const Journal = contract<JournalShape>('Journal', ({ ctor, dtor, inherits, method }) => {
  inherits(Locked, Buffered);
  ctor().impl(() => console.log('    write the header'));
  dtor().impl(() => console.log('    write the footer'));
  method('write').impl((_, line) => console.log(`    write "${line}"`));
});

let kept: InstanceType<typeof Journal>;
attempt('Use a journal for the length of a block.', () => {
  using journal = new Journal('today.log');
  journal.write('hello');
  kept = journal;
});
attempt('Use it afterwards.', () => kept.write('too late'));
attempt('A construction that fails releases what it had.', () => new Journal('/dev/tty'));
