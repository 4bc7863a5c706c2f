# The keys that the built-in files leave out, so that the schema knows them.
task: exchange
lines: [Go ahead., Received.]
set: {audio.mask: yes}
conditions: [{name: loaded, load: 0.5, set: {audio.noise_snr_db: 10}}]
