version: 1
name: Spelling
description: Spell a plate and a name in phonetics
duration: 5m
operator: Patrol 7
briefing: |
  You are Patrol 7. Letters sound alike on the air, so give each as a word, at an even pace. Either alphabet will do.

  NATO: Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliet Kilo Lima Mike November Oscar Papa Quebec Romeo Sierra Tango Uniform Victor Whiskey X-ray Yankee Zulu

  APCO: Adam Boy Charles David Edward Frank George Henry Ida John King Lincoln Mary Nora Ocean Paul Queen Robert Sam Tom Union Victor William X-ray Young Zebra
groups:
  - name: Patrol
    members: [{name: Dispatch, priority: 7}, Patrol 7]
vary:
  car:
    - {plate: B N W 3 6 9, spelled plate: "Bravo, November, Whiskey, three, six, nine"}
    - {plate: H T V 7 5 1, spelled plate: "Hotel, Tango, Victor, seven, five, one"}
    - {plate: D R U 9 7 3, spelled plate: "Delta, Romeo, Uniform, nine, seven, three"}
  driver:
    - {surname: Nowak, letters: N O W A K, spelled name: "November, Oscar, Whiskey, Alpha, Kilo"}
    - {surname: Durand, letters: D U R A N D, spelled name: "Delta, Uniform, Romeo, Alpha, November, Delta"}
    - {surname: Varto, letters: V A R T O, spelled name: "Victor, Alpha, Romeo, Tango, Oscar"}
    - {surname: Obuch, letters: O B U C H, spelled name: "Oscar, Bravo, Uniform, Charlie, Hotel"}
  wanted:
    - {sought: R W D 5 3 7, spelled sought: "Robert, William, David, five, three, seven"}
    - {sought: M H G 1 9 6, spelled sought: "Mary, Henry, George, one, nine, six"}
    - {sought: V E L 7 6 3, spelled sought: "Victor, Edward, Lincoln, seven, six, three"}
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 5}
  - {check: hold-to-the-end, weight: 2}
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Dispatch, say: "Patrol 7, Dispatch. Go ahead with your plate.", prompt: "The plate reads {plate}."}
  - who: Patrol 7
    say: "Dispatch, Patrol 7. Plate {spelled plate}."
    situation: Give the plate in phonetics.
    expect: {plate: "{plate}"}
    retries: 2
    within: 20s
  - who: Dispatch
    say: "Patrol 7, Dispatch. Plate {spelled plate}. Spell the driver's last name."
    prompt: "The license has the name {surname}."
  - who: Patrol 7
    say: "Dispatch, Patrol 7. I spell. {spelled name}."
    situation: Spell the name in phonetics.
    expect: {spelling: "{letters}"}
    retries: 2
    within: 20s
  - {who: Dispatch, say: "Patrol 7, Dispatch. Stand by."}
  - {after: [3s, 5s], who: Dispatch, say: "Patrol 7, Dispatch. That driver is clear."}
  - {after: [2s, 4s], who: Dispatch, say: "Patrol 7, Dispatch. Look out for a stolen car. Plate {spelled sought}. Read back."}
  - who: Patrol 7
    say: "Dispatch, Patrol 7. Plate {spelled sought}."
    situation: Read the stolen car's plate back.
    expect: {plate: "{sought}"}
    retries: 2
  - {who: Dispatch, say: "Received."}
  - {ask: "Which plate are you to look out for?", choices: [R W D 5 3 7, M H G 1 9 6, V E L 7 6 3, R W B 5 7 3], answer: "{sought}"}
  - {do: end}
