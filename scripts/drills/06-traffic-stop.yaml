version: 1
name: Traffic stop
description: Police - call a stop, take a warning, ask for help
duration: 4m
operator: Patrol 7
briefing: |
  You are Patrol 7, about to stop a van on Mill Road.

  Tell Dispatch where you are before you leave the car, and listen closely to what comes back.
groups:
  - name: Patrol
    queueing: yes
    members: [{name: Dispatch, priority: 7}, Patrol 7, Patrol 3]
vary:
  record: [stolen, uninsured, wanted in a robbery]
pass_mark: 80
objectives:
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - {check: reply-time, weight: 2}
  - {check: questions, weight: 2}
  - clear-channel
  - {check: length, limit: 10s}
script:
  - {at: 2s, who: Patrol 3, say: "Dispatch, Patrol 3. The building is secure. No sign of forced entry. Returning to patrol.", meanwhile: yes}
  - {after: 2s, who: Patrol 7, say: "Dispatch, Patrol 7. Traffic stop on Mill Road. Gray van, two people inside."}
  - {who: Dispatch, say: "Patrol 7, Dispatch. Received. Stand by."}
  - {after: [4s, 7s], who: Dispatch, say: "Patrol 7, Dispatch. That van is {record}. Do you need another unit?"}
  - {who: Patrol 7, say: "Dispatch, Patrol 7. Affirmative."}
  - {who: Dispatch, say: "Patrol 3, Dispatch. Back up Patrol 7 on Mill Road."}
  - {who: Patrol 3, say: "Dispatch, Patrol 3. On my way."}
  - {after: [3s, 6s], who: Dispatch, say: "Patrol 7, Dispatch. Check your status."}
  - {who: Patrol 7, say: "Dispatch, Patrol 7. We are in position. Nothing to report so far."}
  - {who: Dispatch, say: "Received."}
  - {ask: "What did Dispatch say of the van?", choices: [stolen, uninsured, wanted in a robbery], answer: "{record}"}
  - {do: end}
