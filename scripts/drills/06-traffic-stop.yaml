version: 1
name: Traffic stop
description: Police - call a stop, take a warning, ask for help
duration: 5m
operator: Patrol 7
briefing: |
  You are Patrol 7, about to stop a van.

  Before you leave the car, give Dispatch your location, the vehicle and its plate, in phonetics.
  Listen closely to what comes back. If anything is wrong with the van, ask for another unit.
groups:
  - name: Patrol
    queueing: yes
    members: [{name: Dispatch, priority: 7}, Patrol 7, Patrol 3]
vary:
  record: [stolen, uninsured, wanted in a robbery]
  stop:
    - {road: Park, color: white, plate: K R T 4 7 2, spelled: "King, Robert, Tom, four, seven, two"}
    - {road: Church, color: blue, plate: D M W 9 3 5, spelled: "David, Mary, William, nine, three, five"}
    - {road: River, color: black, plate: H V G 6 1 7, spelled: "Henry, Victor, George, six, one, seven"}
    - {road: Station, color: green, plate: C L F 5 9 3, spelled: "Charles, Lincoln, Frank, five, nine, three"}
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - {check: reply-time, weight: 2}
  - {check: questions, weight: 2, required: yes}
  - clear-channel
  - {check: length, limit: 12s}
script:
  - at: 2s
    who: Patrol 3
    say: "Dispatch, Patrol 3. The building is secure. No sign of forced entry. Returning to patrol."
    meanwhile: yes
    prompt: "A {color} van pulls over on {road} Road. Its plate reads {plate}."
  - after: 2s
    who: Patrol 7
    say: "Dispatch, Patrol 7. Traffic stop on {road} Road. A {color} van. Plate {spelled}."
    situation: Call the stop, with the location, the vehicle and the plate.
    expect: {location: "{road}", color: "{color}", plate: "{plate}"}
    retries: 2
    within: 20s
  - {who: Dispatch, say: "Patrol 7, Dispatch. Plate {spelled}. Stand by."}
  - {after: [4s, 7s], who: Dispatch, say: "Patrol 7, Dispatch. That van is {record}. What do you need?"}
  - who: Patrol 7
    say: "Dispatch, Patrol 7. Send another unit."
    situation: You do not want to approach it alone.
    expect: {request: [another unit, second unit, backup, back me up, cover, another car, additional unit, assistance]}
  - {who: Dispatch, say: "Patrol 3, Dispatch. Back up Patrol 7 on {road} Road."}
  - {who: Patrol 3, say: "Dispatch, Patrol 3. Backing up Patrol 7 on {road} Road."}
  - {after: [3s, 6s], who: Dispatch, say: "Patrol 7, Dispatch. Check your status.", prompt: "All is calm, and you are waiting in your car."}
  - who: Patrol 7
    say: "Dispatch, Patrol 7. I am safe, and waiting in my car."
    situation: Tell Dispatch how you are.
    expect: {status: [safe, okay, fine, calm, waiting, code four, all good, secure]}
  - {who: Dispatch, say: "Received."}
  - {ask: "What did Dispatch say of the van?", choices: [stolen, uninsured, wanted in a robbery, clear], answer: "{record}"}
  - {do: end}
