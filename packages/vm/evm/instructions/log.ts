import { copyOf } from "../../bytes.js";
import type { CompactWord } from "../../compact-word.js";
import type { Frame } from "../frame.js";

export function log(topicCount: number): (frame: Frame) => void {
  return (frame) => {
    const { gas } = frame.rules;
    const data = frame.popMemory();
    frame.charge(topicCount * gas.logTopic + data.length * gas.logByte);
    frame.requireWritable();
    const topics = new Array<CompactWord>(topicCount);
    for (let index = 0; index < topicCount; index++) topics[index] = frame.popCompact();
    frame.state.logs.push({ address: frame.account.address, topics, data: copyOf(data) });
  };
}
